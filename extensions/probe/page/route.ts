import { useEffect, useState } from 'preact/hooks';

/** The page's whole state lives in the address, as `#/view?name=value`, so that anything can be linked to. */
export interface Route {
  readonly view: string;
  readonly params: URLSearchParams;
}

type Params = Readonly<Record<string, string | readonly string[] | undefined>>;

function currentRoute(): Route {
  const [, view = '', query = ''] = /^#\/([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  return { view, params: new URLSearchParams(query) };
}

/** The address of a view. Empty parameters are left out. */
export function link(view: string, params: Params, base = new URLSearchParams()): string {
  const query = new URLSearchParams(base);
  for (const [name, values = []] of Object.entries(params)) {
    query.delete(name);
    for (const value of [values].flat()) if (value !== '') query.append(name, value);
  }
  return `#/${view}${query.size > 0 ? `?${query.toString()}` : ''}`;
}

/** The present address with some parameters changed. */
export function linkHere(params: Params): string {
  const { view, params: base } = currentRoute();
  return link(view, params, base);
}

/** Changes parameters without a history entry, as suits typing in a filter. */
export function refine(params: Params): void {
  history.replaceState(null, '', linkHere(params));
  dispatchEvent(new HashChangeEvent('hashchange'));
}

export function useRoute(): Route {
  const [, setHash] = useState(location.hash);
  useEffect(() => {
    const update = (): void => setHash(location.hash);
    update();
    addEventListener('hashchange', update);
    return () => removeEventListener('hashchange', update);
  }, []);
  return currentRoute();
}
