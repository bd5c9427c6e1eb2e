import { zlibSync } from 'fflate';
import { refuse } from '../../errors/error.js';
import { fromLatin1, toLatin1 } from '../../xml/base64.js';
import { decodeXml, toBytes } from '../../xml/decode.js';
import { concatBytes, likeInput } from '../../xml/encode.js';
import { type Limits, resolveLimits, withinSize } from '../../xml/limits.js';
import { TextDecoder, TextEncoder } from '../../xml/text-codecs.js';
import { type ArchiveChange, archiveHeadOf, type StoredArchive, type TextHost } from '../text-host.js';
import { type Chunk, damagedPng, printChunk, readChunks } from './chunks.js';
import { inflate } from './inflate.js';

// An iTXt chunk holds a keyword and a zero, a flag for compression and its method, a language and a zero,
// a translated keyword and a zero, and then the text.
const KEYWORD = 'domarchive\0';
const HEADER = `${KEYWORD}\x01\0\0\0`;

interface ChunkArchive extends StoredArchive {
  readonly chunk: Chunk;
}

/** A PNG picture, which keeps each archive in an `iTXt` chunk. */
export class PngHost implements TextHost {
  readonly noun = 'picture';
  readonly archives: readonly ChunkArchive[];
  readonly #input: Uint8Array | ArrayBuffer;
  readonly #limits: Required<Limits>;
  /** Where `IEND` starts. New archives go there, so that a viewer has the whole picture first. */
  readonly #end: number;

  constructor(input: Uint8Array | ArrayBuffer, limits: Limits | undefined) {
    this.#input = input;
    this.#limits = resolveLimits(limits);
    const chunks = readChunks(withinSize(bytesOfPicture(input), limits));
    this.#end = (chunks.at(-1) as Chunk).start;
    this.archives = chunks.filter(holdsArchive).map((chunk) => ({
      chunk,
      name: this.#nameIn(chunk),
      isReplaceable: true,
      read: () => decodeXml(this.#textIn(chunk), limits).text,
    }));
  }

  change(changes: ReadonlyArray<ArchiveChange<ChunkArchive>>): Uint8Array {
    const png = toBytes(this.#input);
    const parts: Uint8Array[] = [];
    let done = 0;
    for (const { previous, text } of changes) {
      const { start, end } = previous?.chunk ?? { start: this.#end, end: this.#end };
      // On archives, fflate's default level takes up to four times as long, and saves nothing.
      const compressed = zlibSync(withinSize(new TextEncoder().encode(text), this.#limits), { level: 4 });
      parts.push(png.subarray(done, start), printChunk('iTXt', [fromLatin1(HEADER), compressed]));
      done = end;
    }
    return likeInput(this.#input, concatBytes([...parts, png.subarray(done)]));
  }

  /** Inflates only as far as the archive's start tag. */
  #nameIn(chunk: Chunk): string | undefined {
    const headOf = (bytes: Uint8Array) => archiveHeadOf(new TextDecoder().decode(bytes));
    const endsTag = (piece: Uint8Array): boolean => piece.includes('>'.charCodeAt(0));
    const head = headOf(this.#textIn(chunk, endsTag)) ?? headOf(this.#textIn(chunk));
    if (head) return head.name;
    throw damagedPng(`the chunk at byte ${chunk.start} has the keyword of an archive, but holds none`);
  }

  #textIn({ data, start }: Chunk, isEnough?: (piece: Uint8Array) => boolean): Uint8Array {
    const endOfLanguage = data.indexOf(0, KEYWORD.length + 2);
    const endOfTranslation = endOfLanguage < 0 ? -1 : data.indexOf(0, endOfLanguage + 1);
    if (endOfTranslation < 0) throw damagedPng(`the iTXt chunk at byte ${start} has no text`);
    const text = data.subarray(endOfTranslation + 1);
    // A tool that rewrites the picture may store the text without compression.
    return data[KEYWORD.length] === 0 ? text : inflate(text, this.#limits, isEnough);
  }
}

function holdsArchive({ type, data }: Chunk): boolean {
  return type === 'iTXt' && toLatin1(data.subarray(0, KEYWORD.length)) === KEYWORD;
}

function bytesOfPicture(input: unknown): Uint8Array {
  try {
    return toBytes(input);
  } catch {
    const remedy =
      'Pass a Uint8Array or an ArrayBuffer: read a file with no encoding, and a Blob with arrayBuffer().';
    refuse('BAD_ARGUMENT', "expected a picture's bytes", remedy);
  }
}
