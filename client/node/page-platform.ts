import type { PhonePlatform } from '../../shared/phone/platform.ts';
import { SampledAudio } from '../../shared/phone/sampled-audio.ts';
import { openAudio } from '../audio/browser-audio.ts';
import { reloadIfOutdated } from '../build.ts';
import { pageClock } from '../local-clock.ts';
import { siteRoot } from '../site.ts';
import { AlgorithmFetcher } from './algorithm-fetcher.ts';
import { browserName, keepAwake, randomId } from './device.ts';
import { SocketLink } from './socket-link.ts';
import { tabMemory } from './tab-memory.ts';

/** What a phone runs on when it is a web page. */
export function pagePlatform(nodeCount: number, memory = tabMemory): PhonePlatform {
  return {
    clock: pageClock,
    browser: browserName(),
    nodeCount,
    memory,
    algorithms: new AlgorithmFetcher(siteRoot),
    openLink(hello) {
      const link = new SocketLink(siteRoot, hello);
      link.on('welcome', ({ build }) => reloadIfOutdated(build));
      return link;
    },
    openAudio: async (connection) => new SampledAudio(await openAudio(), connection, nodeCount),
    keepAwake,
    drawId: randomId,
  };
}
