import {
  CustomSource,
  EncodedPacketSink,
  Input,
  Logging,
  LogLevel,
  MATROSKA,
  MP4,
  QTFF,
  WEBM,
} from 'mediabunny';
import { InputError } from '../../engine/core/input-error.js';
import { SeekableFile } from '../bytes/seekable.js';
import type { Reading } from '../format.js';
import { printable } from '../report.js';
import { optionScale } from '../text/header.js';
import type { TraceInput } from '../trace-input.js';
import { FrameBuilder } from './frame-builder.js';
import { checked } from './frame-rate.js';

// Its remarks would go to the console, where the command line prints results.
Logging.level = LogLevel.Silent;

/** Keeps the size and time of each packet of the first video track. No picture is decoded. */
export async function readVideoFile(
  input: TraceInput,
  checkWhole: (file: SeekableFile) => Promise<void>,
): Promise<Reading> {
  optionScale(input.options, 'bytes', 1);
  const file = await SeekableFile.open(input.content, input.path);
  try {
    await checkWhole(file);
    return await readPackets(input, file);
  } finally {
    await file.close();
  }
}

async function readPackets(input: TraceInput, file: SeekableFile): Promise<Reading> {
  const source = new CustomSource({
    getSize: () => file.size,
    read: (start, end) => file.read(start, end - start),
    prefetchProfile: 'fileSystem',
    handleUnhandledError: () => undefined,
  });
  const video = new Input({ source, formats: [MP4, QTFF, MATROSKA, WEBM] });
  const frames = new FrameBuilder(input);
  let [bytes, duration] = [0, 0];
  try {
    const [track] = await video.getVideoTracks();
    if (!track) throw InputError.at('', 'the file has no video track');
    input.report.note({ codec: (await track.getCodec()) ?? undefined });
    const sink = new EncodedPacketSink(track);
    for await (const packet of sink.packets(undefined, undefined, { metadataOnly: true })) {
      bytes += Math.max(1, packet.byteLength);
      if (bytes > file.size) throw new Error('its index lists more data than it holds');
      frames.add(packet.byteLength, packet.timestamp, packet.type);
      duration = packet.duration;
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw InputError.at('', `the video file is damaged: ${printable((error as Error).message)}`);
  } finally {
    video.dispose();
  }
  return frames.finish(frames.length === 1 && duration > 0 ? checked(1 / duration) : undefined);
}
