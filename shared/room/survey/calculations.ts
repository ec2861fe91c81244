// The survey's long calculations. Each takes and gives plain data, so that it can run on another thread.

export { calibrate } from './fit/calibrate.ts';
export { calibrateNewcomers } from './fit/newcomers.ts';
export { layOnSeats } from './links/neighbours.ts';
export { lobbyMap } from './lobby-map.ts';
