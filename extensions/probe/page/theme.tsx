import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

const STORAGE_KEY = 'sinter-probe-theme';

/** Storage is refused in sandboxed frames, where reports are often shown. The choice then lasts for the visit. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

function initialTheme(): string {
  const preferred = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  return withStorage((storage) => storage.getItem(STORAGE_KEY)) ?? preferred;
}

export function ThemeSwitch(): VNode {
  const [theme, setTheme] = useState(initialTheme);
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
  }, [theme]);
  const other = theme === 'dark' ? 'light' : 'dark';
  const toggle = (): void => {
    withStorage((storage) => storage.setItem(STORAGE_KEY, other));
    setTheme(other);
  };
  return <button onClick={toggle}>{other === 'dark' ? 'Dark' : 'Light'} theme</button>;
}
