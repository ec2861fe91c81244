import { z } from 'zod';
import { runRulesSchema } from '../../shared/beeping/model/rules.ts';
import { seedSchema } from '../../shared/beeping/records/run-settings.ts';
import { InputError } from '../../shared/input-error.ts';
import type { Seed } from '../../shared/random.ts';
import type { TrialSettings } from './trial.ts';

export const MAX_TRIALS = 1_000_000;
export const MAX_SLOTS = 10_000_000;

const slots = z.int().min(1).max(MAX_SLOTS).optional();

const settingsSchema = z.strictObject({
  ...runRulesSchema.shape,
  seed: seedSchema.default(1),
  trials: z.int().min(1).max(MAX_TRIALS).default(1),
  hold: slots,
  maxSlots: slots,
  perNode: z.boolean().optional(),
});

export type CheckedSettings = TrialSettings & { seed: Seed; trials: number };

export function checkSettings(input: unknown): CheckedSettings {
  const parsed = settingsSchema.safeParse(input);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map(
    ({ path, message }) => `${path.join('.') || 'settings'}: ${message}`,
  );
  throw new InputError(`${faults.join('. ')}.`);
}
