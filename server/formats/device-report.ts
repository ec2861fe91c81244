import { z } from 'zod';
import { requireKnownVersion } from '../../shared/files/text/format-version.ts';
import { parseLenientJson } from '../../shared/files/text/lenient-json.ts';
import { InputError } from '../../shared/input-error.ts';
import { LIMITS } from '../../shared/limits.ts';
import { profileSchema } from '../../shared/sound/beep/profile.ts';
import { rollCallReportSchema } from '../../shared/sound/measuring/roll-call-report.ts';
import { passedSelfTestSchema } from '../../shared/sound/measuring/self-test.ts';
import { explainFileError } from './files/file-error.ts';
import { readText } from './files/text-file.ts';

export const DEVICE_REPORT = { format: 'beeproom-device-report', version: 2 } as const;

/** A roll call of the largest room fills about 40 MB. */
const MAX_BYTES = 100_000_000;

const listOf = <Item extends z.ZodType>(item: Item) => z.array(item).max(2 * LIMITS.nodes);
const numbers = listOf(z.int().min(0));

/** Within a call, callers, newcomers, self-tests and reports go by its own list of devices. */
const callSchema = z
  .object({
    devices: numbers,
    /** Set for a short call. */
    newcomers: numbers.optional(),
    plan: z.object({ callers: numbers, timesMs: listOf(z.number()), volume: z.number() }),
    selfTests: listOf(passedSelfTestSchema.extend({ shared: z.boolean().optional() })),
    reports: listOf(rollCallReportSchema.nullish().transform((report) => report ?? undefined)),
  })
  .refine(({ devices: { length }, newcomers = [], plan, selfTests, reports }) => {
    const areListed = [...newcomers, ...plan.callers].every((device) => device < length);
    const areTimed = plan.timesMs.length === plan.callers.length;
    return areListed && areTimed && selfTests.length === length && reports.length === length;
  }, 'Its lists do not fit each other');

const decisionSchema = z.object({
  atS: z.number(),
  what: z.string(),
  devices: numbers,
  why: z.string().optional(),
});

/** A device's number is its place in `devices`. Version 1 has no calls and no decisions. */
const reportSchema = z
  .object({
    profile: profileSchema,
    devices: listOf(z.looseObject({ browser: z.string().optional(), faults: z.array(z.string()) })),
    calls: z.array(callSchema).default([]),
    decisions: z.array(decisionSchema).default([]),
  })
  .refine(
    ({ devices, calls }) =>
      calls.every((call) => call.devices.every((one) => one < devices.length)),
    'A call names a device that is not listed',
  );

export type StoredDeviceReport = z.infer<typeof reportSchema>;

const headSchema = z.object({ format: z.literal(DEVICE_REPORT.format), version: z.int() });

export function readDeviceReport(path: string): StoredDeviceReport {
  try {
    return reportIn(parseLenientJson(readText(path, MAX_BYTES)));
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`${path}: ${error.message}`);
    throw explainFileError(error, path);
  }
}

function reportIn(content: unknown): StoredDeviceReport {
  const { data: head } = headSchema.safeParse(content);
  if (!head) throw new InputError('This is no device report. Save one on the Devices page.');
  requireKnownVersion('The report', head.version, DEVICE_REPORT.version);
  const { data, error } = reportSchema.safeParse(content);
  if (data) return data;
  const { path, message } = error.issues[0]!;
  throw new InputError(
    `The report is damaged${path.length > 0 ? ` at ${path.join('.')}` : ''}: ${message}.`,
  );
}
