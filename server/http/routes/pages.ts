import { join } from 'node:path';
import express, { type Response, Router } from 'express';
import { Refusal } from '../../../shared/refusal.ts';
import { PAGES_FOLDER as root } from '../../runtime/built-pages.ts';
import type { HostAlgorithms } from '../../state/host-algorithms.ts';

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
    .get('/notices.txt', page('notices.txt'))
    .get('/host', page('host.html'))
    .get('/playground', (request, response) => {
      // The page holds a policy of its own, which allows its inline script and no network.
      response.set('Content-Security-Policy', "frame-ancestors 'none'");
      page('playground.html')(request, response);
    })
    .get('/{:code}', page('index.html'));
}
