import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { questionKey } from '../../protocol.js';
import { ask } from '../api.js';
import { data, model } from '../data.js';
import { byName, groupBy } from '../format.js';
import { Picker } from '../picker.js';
import { link, refine } from '../route.js';
import { Empty, Heading, Message, type ViewProps } from '../widgets.js';

const NOT_IN_REPORT = 'This report does not hold that combination. Ask the live page, or `sinter explain`.';

const MAX_PROPOSALS = 20;

const typeNames = data.types.map(({ name }) => name);
const beansByType = groupBy(model.beans, ({ types }) => types);
const contested = model.beans
  .flatMap(({ injectionPoints }) => injectionPoints)
  .filter(({ type, fault }) => fault !== undefined || (beansByType.get(type)?.length ?? 0) > 1);
/** Injected types with no bean or several, which are the ones that people ask about. */
const proposals = [...new Set(contested.map(({ type }) => type))].sort(byName).slice(0, MAX_PROPOSALS);

function Unasked({ wanted }: { wanted: string | null }): VNode {
  return (
    <Empty>
      {wanted === null ? 'No type is chosen yet.' : `No bean or injection point mentions a type called ${wanted}.`}
      {proposals.length > 0 && ' These have several beans, or none:'}
      <span class="links proposals">
        {proposals.map((type) => (
          <a href={link('resolver', { type })}>{type}</a>
        ))}
      </span>
    </Empty>
  );
}

function Answer({ question }: { question: string }): VNode {
  const [answer, setAnswer] = useState(data.live ? '' : (data.answers?.[question] ?? NOT_IN_REPORT));
  useEffect(() => {
    if (data.live) ask<string>(`explain?${question}`).then(setAnswer, (error: Error) => setAnswer(error.message));
  }, [question]);
  return (
    <pre class="card padded answer" aria-live="polite">
      <Message text={answer} />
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
        <Picker
          label="Search types"
          names={typeNames}
          chosen={type?.name}
          onChoose={(name) => refine({ type: name, qualifier: undefined })}
        />
        <div class="qualifiers">
          {offered.map((name) => (
            <label key={name}>
              <input type="checkbox" checked={chosen.includes(name)} onChange={() => toggle(name)} />
              <code>{name}</code>
            </label>
          ))}
          {type && chosen.length === 0 && <small>With none ticked, @Default applies.</small>}
        </div>
      </div>
      {type ? <Answer key={question} question={question} /> : <Unasked wanted={params.get('type')} />}
    </>
  );
}
