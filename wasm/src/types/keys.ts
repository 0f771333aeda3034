// Ways to mark a key, by which `Problem` is an interface and functions still ask for what they need.

export type With<Keys, Key extends keyof Keys> = Required<Pick<Keys, Key>>;

/** No value has this type, but the compiler finds that out only where it is used. */
// biome-ignore lint/suspicious/noConfusingVoidType: `ReadAsPresent` depends on it
type LateNever = { none: 0 } & { none: 1 } & void;

/**
 * Keys that may be left out, and yet read without `undefined`: a mapped type does not add that to
 * an optional key whose type mentions `void`.
 */
export type ReadAsPresent<Keys> = { [Key in keyof Keys]: NonNullable<Keys[Key]> | LateNever };

/** `undefined`, or under `exactOptionalPropertyTypes` a value that no key of a problem may hold. */
type Unset = { key: undefined } extends { key?: 0 } ? undefined : null;

/**
 * Any type that declares the key, even as optional, as `Problem` does. The compiler allows that
 * only of a key that tells a union's members apart, and within an intersection only as one of two
 * alternatives. There and here, `NoInfer` keeps a union from being merged with those around it.
 */
export type Declares<Keys, Key extends keyof Keys> = NoInfer<With<Keys, Key> | Record<Key, Unset>>;
