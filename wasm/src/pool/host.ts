/** Node's built-in modules are reached through this, so that no bundler ever sees an import. */
export function nodeProcess(): NodeJS.Process | undefined {
  const isNode = typeof globalThis.process?.getBuiltinModule === "function";
  return isNode && typeof document === "undefined" ? process : undefined;
}

export function coreCount(): number {
  const os = nodeProcess()?.getBuiltinModule("node:os");
  return os?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 2;
}

/** False for every address in a sandboxed frame, whose origin is opaque. */
export function isSameOrigin(url: URL): boolean {
  return globalThis.origin !== "null" && url.origin === globalThis.origin;
}

/** Runs a classic script, which can read and write `shared` on `document.currentScript`. */
export function runScript<Shared extends object>(url: URL, shared: Shared): Promise<Shared> {
  const script = Object.assign(document.createElement("script"), shared, { src: url.href });
  return new Promise<Shared>((resolve, reject) => {
    script.onload = () => resolve(script);
    script.onerror = () => reject(new Error(`${url.href} did not load`));
    document.head.append(script);
  }).finally(() => script.remove());
}
