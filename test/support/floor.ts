import { createRequire } from 'node:module';

/** The oldest browsers that the pages run on, under their names in MDN's compatibility data. */
const FLOOR = { safari_ios: 15, chrome_android: 90, chrome: 90 };

export const compatibility = createRequire(import.meta.url)('@mdn/browser-compat-data');

/** Whether every browser of the floor has this feature of the data, unprefixed and with no flag. */
export function isAtFloor({ __compat }): boolean {
  return Object.entries(FLOOR).every(([browser, floor]) =>
    [__compat.support[browser] ?? []]
      .flat()
      .some(
        ({ version_added: added, prefix, alternative_name, flags }) =>
          !prefix &&
          !alternative_name &&
          !flags &&
          Number.parseFloat(String(added).replace('≤', '')) <= floor,
      ),
  );
}

/** Each global and each member that scripts can name, such as `Array.toReversed`. */
export function* scriptFeatures() {
  const { api, javascript } = compatibility;
  for (const [owner, feature] of [...Object.entries(api), ...Object.entries(javascript.builtins)]) {
    if (!feature.__compat) continue;
    yield { name: owner, atFloor: isAtFloor(feature) };
    for (const [key, member] of Object.entries(feature)) {
      const name = key.replace(/_static$/, '');
      if (member.__compat && /^[a-z]+$/i.test(name) && name !== owner) {
        yield { owner, name, atFloor: isAtFloor(member) };
      }
    }
  }
}
