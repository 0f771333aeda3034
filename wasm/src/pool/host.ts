import { PenumbraError } from "../errors.ts";

/** A `document` proves nothing, since test runners define one. Electron's pages count as a browser. */
function isNode(): boolean {
  const host: { versions?: { node?: string }; type?: string } | undefined = globalThis.process;
  return typeof host?.versions?.node === "string" && host.type !== "renderer";
}

/** Node's built-in modules are reached through this, so that no bundler ever sees an import. */
export function nodeProcess(): NodeJS.Process | undefined {
  return isNode() && typeof process.getBuiltinModule === "function" ? process : undefined;
}

export function refuseOldNode(): void {
  if (!isNode() || nodeProcess() || typeof Worker === "function") return;
  const message = `Node ${process.versions.node} lacks process.getBuiltinModule, which the solver needs. Use Node 20.16 or a later 20, or 22.3 or later.`;
  throw new PenumbraError("unsupported", "", message);
}

export function isPage(): boolean {
  return typeof document !== "undefined" && !nodeProcess();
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
