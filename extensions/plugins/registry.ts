import { type AnnotationLike, type Container, token, type TypeRef, type ValueOf } from 'sinter';

/** A plugin that is part of the application now. */
export interface PluginInfo {
  /** The name of its folder, or of its file without the ending. */
  readonly name: string;
  /** The absolute path of that folder or file. */
  readonly path: string;
  /** Its own container. `undefined` for a plugin found at boot, which is part of the host. */
  readonly container: Container | undefined;
}

/** A plugin that was loaded while the application runs. */
export interface LoadedPlugin extends PluginInfo {
  /** Its own container, a child of the host. */
  readonly container: Container;
}

/** The current plugins, and the way to load and unload more. */
export interface PluginRegistry {
  /** Those found at boot, then the others in the order loaded. */
  readonly plugins: readonly PluginInfo[];
  /** Starts a file or package in a container of its own. Rejects with a `PluginError`, and then changes nothing. */
  load(location: string | URL): Promise<LoadedPlugin>;
  /** Removes a loaded plugin's observers, and then destroys its beans. */
  unload(name: string): Promise<void>;
  /** Every match in the host and the loaded plugins, highest `Priority` first. The default qualifier is `Any`. */
  all<K extends TypeRef>(type: K, ...qualifiers: readonly AnnotationLike[]): ValueOf<K>[];
}

/** Inject this to see, load and unload plugins. */
export const PluginRegistry = token<PluginRegistry>('PluginRegistry');
