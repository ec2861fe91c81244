import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import express, { type Response, Router } from 'express';
import { manifestPath } from '../../runtime/version.ts';

const root = join(dirname(manifestPath), 'dist', 'public');

export function readBuild(): Promise<string> {
  return readFile(join(root, 'build.txt'), 'utf8').catch(() => {
    throw new Error('The pages have not been built. Run "npm run build".');
  });
}

export function pages(): Router {
  const page = (file: string) => (_: unknown, response: Response) =>
    response.sendFile(file, { root, headers: { 'Cache-Control': 'no-cache' } });
  return Router()
    .use('/assets', express.static(join(root, 'assets'), { immutable: true, maxAge: '1y' }))
    .get('/host', page('host.html'))
    .get('/{:code}', page('index.html'));
}
