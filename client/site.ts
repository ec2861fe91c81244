/** Every page lies at the top of the site, which a proxy may have put under a path. */
export const siteRoot = new URL('.', location.href);

export function siteUrl(path: string): string {
  return new URL(path, siteRoot).href;
}

/** Whether lecturers can make rooms here. False if the server does not say. */
export async function hasManyRooms(): Promise<boolean> {
  const health = await fetch(siteUrl('health'))
    .then((answer) => answer.json())
    .catch(() => ({}));
  return health.rooms === true;
}
