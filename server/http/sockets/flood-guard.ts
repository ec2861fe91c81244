import type { Server } from 'socket.io';
import { TokenBucket } from '../../../shared/clock/token-bucket.ts';
import { processClock } from '../../runtime/clock.ts';

/** In packets, with one more for each kilobyte. Twice what gets a node dismissed with a reason. */
const TRAFFIC = { burst: 4000, perSecond: 600 };
const BYTES_A_PACKET = 1000;

/** Cuts off a connection that floods below the level of messages, or before it has shown a key. */
export function guardAgainstFloods({ engine }: Server): void {
  engine.on('connection', (connection) => {
    const traffic = new TokenBucket(processClock, TRAFFIC);
    connection.on('packet', ({ data }: { data?: string | Buffer }) => {
      if (traffic.take(1 + (data?.length ?? 0) / BYTES_A_PACKET)) return;
      // Packets of the same read become messages only later, and may yet get a node dismissed.
      setImmediate(() => connection.close(true));
    });
  });
}
