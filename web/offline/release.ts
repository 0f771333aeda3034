/** What the service worker knows of the build that it belongs to. */
export interface Release {
  /** A digest of every file. */
  id: string;
  /** The subresource integrity of each file, by its path from the site's root. */
  files: Record<string, string>;
}
