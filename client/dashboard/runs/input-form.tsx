import { type Input, inputOf } from '../../../shared/beeping/model/inputs.ts';

interface Props {
  /** The picked node, and the input that it has now. */
  name: string;
  input?: Input;
  onSet(input: Input): void;
}

/** An empty field takes the input away. */
export function InputForm({ name, input, onSet }: Props) {
  function submit(event: SubmitEvent) {
    event.preventDefault();
    const text = String(new FormData(event.currentTarget as HTMLFormElement).get('input'));
    onSet(text.trim() === '' ? null : inputOf(text));
  }
  return (
    <form class="row input-form" onSubmit={submit}>
      <input
        key={name}
        name="input"
        aria-label={`Input of ${name}`}
        placeholder="no input"
        maxLength={200}
        defaultValue={String(input ?? '')}
      />
      <button type="submit">Set input</button>
    </form>
  );
}
