/** A stretch of a recording, as a decoder gives it. */
export interface Block {
  sampleRate: number;
  channelData: Float32Array[];
}

/** The file is of a kind that no decoder here covers. The message names it, as in "AAC in MP4". */
export class NotCovered extends Error {}
