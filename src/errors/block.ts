// The form of every message: a headline, and labelled lines under it.
import type { Directory, Mention } from './mention.js';
import type { Place } from './place.js';

export type Line = string | Mention;

/** Labelled lines. Labels without lines are left out. Those under `where` are shown only with their places. */
export type Details = Readonly<Record<string, Line | readonly Line[] | undefined>>;

/** A block with the places of what it names. */
export interface PlacedBlock {
  readonly message: string;
  readonly places: readonly (Place & { readonly subject: string })[];
  readonly mentions: readonly Mention[];
}

const LABEL_WIDTH = 11;
const INDENT = '   ';
const MAX_LINES = 10;

// Names come from users, and must not be able to steer a terminal.
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function linesOf(entries: Details[string] = []): Line[] {
  return [entries].flat();
}

function textOf(line: Line): string {
  return typeof line === 'string' ? line : line.text;
}

/** Leaves out the lines that repeat an earlier one. */
export function distinct<L extends Line>(lines: readonly L[]): L[] {
  return [...new Map(lines.map((line) => [textOf(line), line])).values()];
}

export function abridge<T>(lines: readonly T[]): readonly (T | string)[] {
  return lines.length > MAX_LINES + 1 ? [...lines.slice(0, MAX_LINES), `and ${lines.length - MAX_LINES} more`] : lines;
}

function layOut(headline: string, details: Details, show: (line: Line) => string): string {
  const lines = [headline.split(/\r?\n/).join(`\n${INDENT}`)];
  for (const [label, entries] of Object.entries(details)) {
    abridge(linesOf(entries))
      .flatMap((entry) => show(entry).split(/\r?\n/))
      .forEach((line, index) => lines.push(INDENT + (index === 0 ? `${label} ` : '').padEnd(LABEL_WIDTH) + line));
  }
  return printable(lines.join('\n'));
}

/** Without places, as befits an error at run time, which a program may expect and catch. */
export function renderBlock(headline: string, details: Details): string {
  return layOut(headline, { ...details, where: undefined }, textOf);
}

/** `Checkout.clock` stands for `Checkout` too, but `CheckoutPage` does not. */
function covers({ subject }: Mention, name: string): boolean {
  return subject.startsWith(name) && /^(?:$|[.,( ])/.test(subject.slice(name.length));
}

export function renderPlacedBlock(headline: string, details: Details, directory?: Directory): PlacedBlock {
  const { where, fix, ...facts } = details;
  const isMention = (line: Line): line is Mention => typeof line !== 'string';
  const given = distinct(linesOf(where).filter(isMention));
  const explicit = [...given, ...Object.values(facts).flatMap(linesOf).filter(isMention)];
  // What was thrown speaks for itself, and a fix names what is not there yet.
  const shown = Object.values({ ...facts, error: undefined }).flatMap((entries) => abridge(linesOf(entries)));
  const inPassing = (directory?.mentionedIn([headline, ...shown.map(textOf)].join('\n')) ?? []).filter(
    ({ subject }) => !explicit.some((known) => covers(known, subject)),
  );

  const places: PlacedBlock['places'][number][] = [];
  const show = (line: Line): string => {
    const place = isMention(line) && line.locate();
    if (!place) return textOf(line);
    places.push({ subject: line.subject, ...place });
    return `${line.text}  (${place.file}:${place.line})`;
  };
  const placed = [...given, ...inPassing].filter(({ locate }) => locate());
  const message = layOut(headline, { ...facts, where: placed, fix }, show);
  return { message, places, mentions: [...explicit, ...inPassing] };
}
