import type { VNode } from 'preact';
import { beansById, type Finding, findings, model } from '../data.js';
import { count, matches } from '../format.js';
import { link, linkHere } from '../route.js';
import { Badge, BeanLink, Heading, Message, NoMatch, Place, Search, useFirst, type ViewProps } from '../widgets.js';

const MAX_FINDINGS = 50;
const MAX_BEANS = 10;

export function FindingBadge({ finding }: { finding: Finding }): VNode {
  return <Badge tone={finding.view === 'problems' ? 'red' : 'amber'}>{finding.code}</Badge>;
}

export function textOf({ code, message }: Finding): string {
  return message.startsWith(code) ? message.slice(code.length).trimStart() : message;
}

function FindingCard({ finding }: { finding: Finding }): VNode {
  const [beans, more] = useFirst(finding.beans, MAX_BEANS);
  return (
    <article class="card padded finding">
      <FindingBadge finding={finding} />
      <pre>
        <Message text={textOf(finding)} />
      </pre>
      {beans.length > 0 && (
        <ul class="plain" aria-label="Its beans">
          {beans.map((id) => (
            <li>
              <BeanLink id={id} /> <Place at={beansById.get(id)?.place} />{' '}
              {beansById.has(id) && (
                <a class="aside" href={link('graph', { bean: id })}>
                  graph
                </a>
              )}
            </li>
          ))}
        </ul>
      )}
      {more}
    </article>
  );
}

function Findings({ title, view, params }: ViewProps & { title: string; view: Finding['view'] }): VNode {
  const bean = params.get('bean');
  const found = findings
    .filter((finding) => finding.view === view && (bean === null || finding.beans.includes(bean)))
    .filter(({ code, message }) => matches(params.get('q'), [code, message]));
  const [shown, more] = useFirst(found, MAX_FINDINGS);
  return (
    <>
      <Heading title={title}>
        <Search params={params} label={`Search ${view}`} />
      </Heading>
      {bean !== null && (
        <p class="muted">
          Only those of <BeanLink id={bean} />. <a href={linkHere({ bean: undefined })}>Show all {view}</a>
        </p>
      )}
      <div class="stack">
        {shown.map((finding) => (
          <FindingCard key={finding} finding={finding} />
        ))}
        {more}
        {found.length === 0 && <NoMatch noun={view.slice(0, -1)} />}
      </div>
    </>
  );
}

export function ProblemsView({ params }: ViewProps): VNode {
  const title = `Sinter could not start: ${count(model.problems.length, 'problem')}`;
  return <Findings title={title} view="problems" params={params} />;
}

export function WarningsView({ params }: ViewProps): VNode {
  return <Findings title="Warnings" view="warnings" params={params} />;
}
