/**
 * What a person meant by a value of the wrong type, if that is beyond doubt. `name` is the field's,
 * and may end in its unit.
 */
export function meantBy(given: unknown, expected: string, name: string): unknown {
  if (given === null || given === undefined) return undefined;
  if (expected === 'array')
    return typeof given === 'string' ? given.split(/, +(?=\D)|(?<=^[\d., ]+), +/) : [given];
  if (typeof given !== 'string') return undefined;
  if (expected === 'boolean') {
    const isTrue = /^(yes|on|true)$/i.test(given);
    return isTrue || /^(no|off|false)$/i.test(given) ? isTrue : undefined;
  }
  if (expected !== 'number' && expected !== 'int') return undefined;
  const [, digits, unit = ''] =
    /^([-+]?(?:\d+(?:_\d{3})*(?:\.\d+)?|\.\d+)) ?(%|[a-z]+)?$/i.exec(
      given.replace('\u2212', '-'),
    ) ?? [];
  if (digits === undefined) return undefined;
  const number = digits.replaceAll('_', '');
  if (unit === '%') return Number(`${number}e-2`);
  const ownUnit = /[A-Z][a-z]*$/.exec(name)?.[0].toLowerCase();
  return unit === '' || unit.toLowerCase() === ownUnit ? Number(number) : undefined;
}

/** What to type in place of a text that is no number. */
export function numberAdvice(given: unknown): string {
  const text = String(given);
  if (/^[1-9]\d{0,2}([, ']\d{3})+$/.test(text))
    return `Write it without separators, as in ${text.replace(/\D/g, '')}`;
  if (/^-?\d+,\d+$/.test(text)) return `Write it with a point, as in ${text.replace(',', '.')}`;
  return 'Give a plain number, such as 20000 or 0.05';
}
