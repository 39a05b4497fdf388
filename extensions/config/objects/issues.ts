/** What a schema found wrong, with nothing in it that comes from a value. */
export interface Issue {
  readonly path: readonly PropertyKey[];
  /**
   * Another reading of the text may mend a fault of `type`, and perhaps of a `custom` check, but not of a `rule`.
   * `unknown` is a key that the schema forbids.
   */
  readonly kind: 'type' | 'custom' | 'rule' | 'unknown';
  /** Completes "the value ...". */
  readonly reason: string;
  /** The type that was wanted, in lower case, if the library says. */
  readonly expected?: string;
  /** What the members of a union found wrong. */
  readonly branches?: readonly Issue[];
}

/** An issue as a library reports it. The standard gives it only `path`, and a message, which may quote the value. */
export interface ReportedIssue {
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
  readonly [detail: string]: unknown;
}

const REFUSED = 'is refused by the schema';

/** Reads a library's issues. Zod and Valibot also say what they wanted, in fields that come from the schema alone. */
export function readIssues(issues: readonly ReportedIssue[], vendor: string, base: Issue['path'] = []): Issue[] {
  return issues.flatMap((issue) => {
    const path = [...base, ...Array.from(issue.path ?? [], (step) => (typeof step === 'object' ? step.key : step))];
    if (vendor === 'zod') return fromZod(issue, path);
    return vendor === 'valibot' ? fromValibot(issue, path) : { path, kind: 'type', reason: REFUSED };
  });
}

function fromZod(issue: ReportedIssue, path: Issue['path']): Issue | Issue[] {
  const { code, expected, errors = [], keys, values = issue.options, inclusive, origin, format } = issue;
  const rule = (wanted: string): Issue => ({ path, kind: 'rule', reason: `${REFUSED}, which expects ${wanted}` });
  const measure = origin === 'string' || origin === 'array' ? 'a length of ' : '';
  if (code === 'unrecognized_keys') {
    return (keys as string[]).map((key) => ({ path: [...path, key], kind: 'unknown', reason: REFUSED }));
  }
  if (code === 'too_small') return rule(`${measure}${inclusive ? 'at least' : 'more than'} ${String(issue.minimum)}`);
  if (code === 'too_big') return rule(`${measure}${inclusive ? 'at most' : 'less than'} ${String(issue.maximum)}`);
  if (code === 'not_multiple_of') return rule(`a multiple of ${String(issue.divisor)}`);
  if (code === 'invalid_format')
    return rule(`the format ${String(issue.pattern && format === 'regex' ? issue.pattern : format)}`);
  if (expected === 'int') return rule('a whole number');
  if (Array.isArray(values))
    return { ...rule(`one of: ${values.join(', ')}`), kind: 'type', expected: typeof values[0] };
  if (typeof expected === 'string') return { ...rule(expected), kind: 'type', expected };
  if (code === 'custom') return { path, kind: 'custom', reason: 'fails a custom check of the schema' };
  return {
    path,
    kind: 'type',
    reason: REFUSED,
    branches: readIssues((errors as ReportedIssue[][]).flat(), 'zod', path),
  };
}

function fromValibot({ kind, type, expected, issues = [] }: ReportedIssue, path: Issue['path']): Issue {
  const wanted = typeof expected === 'string' ? expected : undefined;
  if (wanted === 'never') return { path, kind: 'unknown', reason: REFUSED };
  if (kind !== 'schema') {
    return { path, kind: 'rule', reason: `fails the schema's check ${String(type)}${wanted ? ` (${wanted})` : ''}` };
  }
  const branches = readIssues(issues as ReportedIssue[], 'valibot', path);
  const reason =
    wanted && !branches.some((branch) => branch.path.length > path.length)
      ? `${REFUSED}, which expects ${wanted}`
      : REFUSED;
  return { path, kind: 'type', reason, expected: wanted?.toLowerCase(), branches };
}
