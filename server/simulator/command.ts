import { formatInputList } from '../../shared/beeping/model/inputs.ts';
import type { TrialSettings } from './trial.ts';

/** Between double quotes, a Unix shell still acts on these. A backslash counts only before one of them. */
const ACTIVE_IN_DOUBLE_QUOTES = /["$`!]|\\(\\|$)/;

/** Double quotes are the ones that Windows and Unix shells share. */
function shellWord(text: string): string {
  if (/^[\w./:=@-][\w./,:=@-]*$/.test(text)) return text;
  return ACTIVE_IN_DOUBLE_QUOTES.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}

/** The `sim` command for these settings. `others` are further options, named in camel case. */
export function simCommand(
  { set = {}, input = {}, ...settings }: TrialSettings,
  others: Record<string, unknown>,
): string {
  const { algorithm, ...rules } = settings;
  const all = {
    algorithm,
    ...others,
    ...rules,
    set: Object.entries(set).map(([name, value]) => `${name}=${value}`),
    input: formatInputList(input),
  };
  const options = Object.entries(all).flatMap(([name, value]: [string, unknown]) => {
    if (value === undefined || value === false || String(value) === '') return [];
    const flag = `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
    return value === true ? flag : `${flag} ${shellWord(String(value))}`;
  });
  return ['beeproom sim', ...options].join(' ');
}
