import { attempt } from '../state/api.ts';

interface Props {
  label: string;
  class?: string;
  onChoose(file: File): Promise<void>;
}

export function FileField({ label, onChoose, ...rest }: Props) {
  return (
    <label {...rest}>
      {label}
      <input
        type="file"
        onChange={({ currentTarget }) => {
          const file = currentTarget.files?.[0];
          // A browser says nothing if the same file is chosen again, as it is after an edit.
          currentTarget.value = '';
          if (file) void attempt(() => onChoose(file));
        }}
      />
    </label>
  );
}
