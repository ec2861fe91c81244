import { openPulseAudio } from './pulse-audio.ts';

const FULL_VOLUME = 65_536;
const GAINS_DB = { own: -6, link: -18 };

/**
 * Wires that stand in for air, with no delay, echo or noise. Channel j is what node j hears.
 * Each speaker feeds its own channel and, more softly, those of its neighbours.
 */
export async function openVirtualAir(nodeCount: number, edges: number[][]) {
  const nodes = [...Array(nodeCount).keys()];
  const linked = (a: number, b: number) =>
    edges.some((edge) => edge.includes(a) && edge.includes(b));
  const listeners = nodes.map((from) => [
    from,
    ...nodes.filter((to) => to !== from && linked(from, to)),
  ]);

  // The last speaker and microphone are no node's.
  const { envOf, pactl, pacat, close } = await openPulseAudio({
    channelCount: nodeCount,
    speakers: [...listeners, nodes],
    microphones: [...nodes, 0],
  });
  const gainsDb = nodes.map((from) =>
    nodes.map((to): number => (to === from ? GAINS_DB.own : GAINS_DB.link)),
  );
  /** PulseAudio's volume is the cube root of the gain. */
  const applyGains = (from: number) =>
    pactl(
      'set-sink-volume',
      `speaker${from}`,
      ...listeners[from].map((to) => Math.round(FULL_VOLUME * 10 ** (gainsDb[from][to] / 60))),
    );
  await Promise.all(nodes.map(applyGains));

  async function makeDefault(node: number) {
    await pactl('set-default-sink', `speaker${node}`);
    await pactl('set-default-source', `mic${node}`);
  }
  // A stream on the default device moves when the default does, so that must be no node's.
  await makeDefault(nodeCount);

  function setGain(from: number, to: number[], gainDb: number) {
    for (const listener of to) gainsDb[from][listener] = gainDb;
    return applyGains(from);
  }

  const setEveryLink = (gainDb: number) =>
    Promise.all(nodes.map((node) => setGain(node, listeners[node].slice(1), gainDb)));

  return {
    envOf,
    muteSpeaker: (node: number, muted = true) => pactl('set-sink-mute', `speaker${node}`, +muted),
    /** For WebKit, which takes the daemon's defaults whatever its environment says. */
    makeDefault,
    /** From now on each node hears only itself. */
    cut: () => setEveryLink(-Infinity),
    restore: () => setEveryLink(GAINS_DB.link),
    /** One direction of an edge. */
    setLinkGain: (from: number, to: number, gainDb: number) => setGain(from, [to], gainDb),
    /** Everyone hears these 48 kHz samples. Gives the way to stop them. */
    play(samples: Float32Array) {
      const player = pacat('--channels=1', '--latency-msec=200', `--device=speaker${nodeCount}`);
      player.stdin.end(Buffer.from(samples.buffer));
      return () => void player.kill();
    },
    close,
  };
}
