import { StateShape } from '../../look/states.tsx';
import { chosenBuiltIn } from '../state/case.ts';

export function Introduction() {
  const builtIn = chosenBuiltIn.value;
  return (
    <section class="card introduction">
      <h2>Leaders, chosen by beeps</h2>
      <p>
        In each slot a node beeps or listens. A listener learns only whether some neighbour beeped.
      </p>
      <p>
        The nodes must elect <StateShape state="mis" color="var(--mis)" /> <b>members</b>, so that
        no two are neighbours and every other node has one next door: a maximal independent set, or
        MIS.
      </p>
      {builtIn && (
        <p>
          <b>{builtIn.title}.</b> {builtIn.summary}
        </p>
      )}
      <p>
        Press <b>Run</b>. Then crash a member, or add errors.
      </p>
    </section>
  );
}
