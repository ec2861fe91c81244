import { ClockEstimator, nextPingInMs } from '../../shared/clock/estimator.ts';
import { exponential, randomStream } from '../../shared/random.ts';

/**
 * Pings on fake time: 20 ms of exponential jitter each way, 5% spikes of 300 ms, 100 ppm drift.
 * `routeAt` gives what the way up and the way down take beyond that.
 */
export function syncOverJitter(seed: number, durationMs: number, routeAt = (_atMs) => [0, 0]) {
  const random = randomStream(seed, 'network');
  const delayMs = () => 2 + exponential(20, random) + (random() < 0.05 ? 300 : 0);
  const trueServerMs = (localMs: number) => 5e6 + localMs * (1 + 100e-6);
  const clock = new ClockEstimator();
  const errorsMs = [];
  let inFlight = [];
  for (let nowMs = 0; nowMs < durationMs; nowMs += nextPingInMs(clock.pingCount)) {
    const arrivalMs = nowMs + routeAt(nowMs)[0] + delayMs();
    inFlight.push({
      sentMs: nowMs,
      serverMs: trueServerMs(arrivalMs),
      receivedMs: arrivalMs + routeAt(arrivalMs)[1] + delayMs(),
    });
    inFlight.sort((a, b) => a.receivedMs - b.receivedMs);
    for (const ping of inFlight) if (ping.receivedMs <= nowMs) clock.add(ping);
    inFlight = inFlight.filter((ping) => ping.receivedMs > nowMs);
    if (clock.synced) errorsMs.push(clock.toServer(nowMs) - trueServerMs(nowMs));
  }
  const errorMs = (atMs: number) => Math.abs(clock.toServer(atMs) - trueServerMs(atMs));
  return { clock, errorMs, errorsMs };
}
