import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { questionKey } from '../../protocol.js';
import { ask } from '../api.js';
import { data } from '../data.js';
import { refine } from '../route.js';
import { Empty, Filter, Heading, type ViewProps } from '../widgets.js';

const NOT_IN_REPORT = 'This report does not hold that combination. Ask the live page, or `sinter explain`.';

function Answer({ question }: { question: string }): VNode {
  const [answer, setAnswer] = useState(data.live ? '' : (data.answers?.[question] ?? NOT_IN_REPORT));
  useEffect(() => {
    if (data.live) ask<string>(`explain?${question}`).then(setAnswer, (error: Error) => setAnswer(error.message));
  }, [question]);
  return (
    <pre class="card padded answer" aria-live="polite">
      {answer}
    </pre>
  );
}

export function ResolverView({ params }: ViewProps): VNode {
  const typeIndex = data.types.findIndex(({ name }) => name === params.get('type'));
  const type = data.types[typeIndex];
  const chosen = params.getAll('qualifier');
  const chosenIndexes = chosen.map((name) => data.qualifiers.indexOf(name)).filter((index) => index >= 0);
  const question = questionKey(typeIndex, chosenIndexes);
  const offered = [...new Set([...(type?.qualifiers ?? []), ...chosenIndexes])].map((index) => data.qualifiers[index]!);
  const toggle = (name: string): void =>
    refine({ qualifier: chosen.includes(name) ? chosen.filter((other) => other !== name) : [...chosen, name] });

  return (
    <>
      <Heading title="Resolver" />
      <p class="muted">Pick a type and qualifiers to see which bean is injected, and why the others are not.</p>
      <div class="card padded question">
        <Filter
          params={params}
          name="type"
          label="Type"
          unset="Choose a type"
          options={data.types.map(({ name }) => name)}
        />
        {offered.map((name) => (
          <label key={name}>
            <input type="checkbox" checked={chosen.includes(name)} onChange={() => toggle(name)} />
            <code>{name}</code>
          </label>
        ))}
      </div>
      {type ? (
        <Answer key={question} question={question} />
      ) : (
        <Empty>With no qualifier ticked, @Default applies.</Empty>
      )}
    </>
  );
}
