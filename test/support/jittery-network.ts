import { ClockEstimator, nextPingInMs } from '../../shared/clock/estimator.ts';
import { exponential, randomStream } from '../../shared/random.ts';

/** Pings on fake time: 20 ms of exponential jitter each way, 5% spikes of 300 ms, 100 ppm drift. */
export function syncOverJitter(seed: number, durationMs: number) {
  const random = randomStream(seed, 'network');
  const delayMs = () => 2 + exponential(20, random) + (random() < 0.05 ? 300 : 0);
  const trueServerMs = (localMs: number) => 5e6 + localMs * (1 + 100e-6);
  const clock = new ClockEstimator();
  let inFlight = [];
  for (let nowMs = 0; nowMs < durationMs; nowMs += nextPingInMs(clock.pingCount)) {
    const arrivalMs = nowMs + delayMs();
    inFlight.push({
      sentMs: nowMs,
      serverMs: trueServerMs(arrivalMs),
      receivedMs: arrivalMs + delayMs(),
    });
    inFlight.sort((a, b) => a.receivedMs - b.receivedMs);
    for (const ping of inFlight) if (ping.receivedMs <= nowMs) clock.add(ping);
    inFlight = inFlight.filter((ping) => ping.receivedMs > nowMs);
  }
  const errorMs = (atMs: number) => Math.abs(clock.toServer(atMs) - trueServerMs(atMs));
  return { clock, errorMs };
}
