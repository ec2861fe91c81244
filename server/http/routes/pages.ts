import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import express, { type Response, Router } from 'express';
import { Refusal } from '../../../shared/refusal.ts';
import { manifestPath } from '../../runtime/version.ts';
import type { HostAlgorithms } from '../../state/host-algorithms.ts';

const root = join(dirname(manifestPath), 'dist', 'public');

export function readBuild(): Promise<string> {
  return readFile(join(root, 'build.txt'), 'utf8').catch(() => {
    throw new Error('The pages have not been built. Run "npm run build".');
  });
}

export function pages(algorithms: HostAlgorithms): Router {
  const page = (file: string) => (_: unknown, response: Response) =>
    response.sendFile(file, { root, headers: { 'Cache-Control': 'no-cache' } });
  return Router()
    .use('/assets', express.static(join(root, 'assets'), { immutable: true, maxAge: '1y' }))
    .get('/algorithms/:hash.js', ({ params }, response) => {
      const source = algorithms.all.find((one) => one.source?.hash === params.hash)?.source;
      if (!source) throw new Refusal(404, 'The host has no algorithm with this hash.');
      const { code, file, hash, places } = source;
      // The code keeps its line numbers, by which an error is traced to the file.
      const module = `export default ${code}\nexport const source = ${JSON.stringify({ file, hash, places })};`;
      response.set('Cache-Control', 'no-cache').type('text/javascript').send(module);
    })
    .get('/host', page('host.html'))
    .get('/{:code}', page('index.html'));
}
