import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { byName, matches } from './format.js';

const MAX_SUGGESTIONS = 12;

interface PickerProps {
  readonly label: string;
  readonly names: readonly string[];
  readonly chosen: string | undefined;
  /** Called with nothing when the box is emptied. */
  readonly onChoose: (name: string | undefined) => void;
}

/** The name itself first, then names that start with the text, then the shortest. */
function ranked(names: readonly string[], text: string): string[] {
  const start = text.trim().toLowerCase();
  const rank = (name: string): number => (name === text ? 0 : name.toLowerCase().startsWith(start) ? 1 : 2);
  return names
    .filter((name) => matches(text, [name]))
    .sort((a, b) => rank(a) - rank(b) || a.length - b.length || byName(a, b));
}

/** The view's search box, for choosing one of many names. */
export function Picker({ label, names, chosen, onChoose }: PickerProps): VNode {
  const [typed, setTyped] = useState<string>();
  const [active, setActive] = useState(0);
  const found = typed ? ranked(names, typed) : [];
  const offered = found.slice(0, MAX_SUGGESTIONS);

  const choose = (name: string | undefined): void => {
    setTyped(undefined);
    onChoose(name);
  };
  const type = (text: string): void => {
    setActive(0);
    if (text === '') choose(undefined);
    else setTyped(text);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (offered.length === 0 || !['ArrowDown', 'ArrowUp', 'Enter'].includes(event.key)) return;
    event.preventDefault();
    if (event.key === 'Enter') choose(offered[active]);
    else setActive((active + (event.key === 'ArrowDown' ? 1 : offered.length - 1)) % offered.length);
  };

  return (
    <div class="picker">
      <input
        type="search"
        data-search
        autocomplete="off"
        spellcheck={false}
        aria-label={label}
        aria-autocomplete="list"
        aria-controls="suggestions"
        aria-activedescendant={offered.length > 0 ? `suggestion-${active}` : undefined}
        placeholder={`${label}  ( / )`}
        value={typed ?? chosen ?? ''}
        onInput={(event) => type(event.currentTarget.value)}
        onFocus={(event) => event.currentTarget.select()}
        onBlur={() => setTyped(undefined)}
        onKeyDown={onKeyDown}
      />
      {typed && (
        // The box keeps the focus, or the list would be gone before the click arrives.
        <div id="suggestions" class="card suggestions" role="listbox" onMouseDown={(event) => event.preventDefault()}>
          {offered.map((name, index) => (
            <div id={`suggestion-${index}`} role="option" aria-selected={index === active} onClick={() => choose(name)}>
              {name}
            </div>
          ))}
          {found.length === 0 && <small>No name contains that.</small>}
          {found.length > offered.length && <small>{found.length - offered.length} more. Type on to see them.</small>}
        </div>
      )}
    </div>
  );
}
