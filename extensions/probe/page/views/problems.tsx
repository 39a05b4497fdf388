import type { VNode } from 'preact';
import type { ProblemModel } from '../../../model/types.js';
import { model } from '../data.js';
import { count } from '../format.js';
import { Badge, Heading } from '../widgets.js';

function Findings({
  title,
  findings,
  tone,
}: {
  title: string;
  findings: readonly ProblemModel[];
  tone: string;
}): VNode {
  return (
    <>
      <Heading title={title} />
      <div class="stack">
        {findings.map(({ code, message }) => (
          <article class="card padded">
            <Badge tone={tone}>{code}</Badge>
            <pre>{message.startsWith(code) ? message.slice(code.length).trimStart() : message}</pre>
          </article>
        ))}
      </div>
    </>
  );
}

export function ProblemsView(): VNode {
  const title = `Sinter could not start: ${count(model.problems.length, 'problem')}`;
  return <Findings title={title} findings={model.problems} tone="red" />;
}

export function WarningsView(): VNode {
  return <Findings title="Warnings" findings={model.warnings} tone="amber" />;
}
