import type { LiteralTag } from '../../archive/vocabulary.js';

/** The typed readers, for an XmlReader and for a hook's input alike. */
export abstract class TypedInput {
  /** @internal The next value, which must have this tag. */
  protected abstract readTagged(tag: LiteralTag): unknown;

  readBoolean(): boolean {
    return this.readTagged('boolean') as boolean;
  }

  readString(): string {
    return this.readTagged('string') as string;
  }

  readByte(): number {
    return this.readTagged('byte') as number;
  }

  readShort(): number {
    return this.readTagged('short') as number;
  }

  readChar(): string {
    return this.readTagged('char') as string;
  }

  readInt(): number {
    return this.readTagged('int') as number;
  }

  readLong(): bigint {
    return this.readTagged('long') as bigint;
  }

  readFloat(): number {
    return this.readTagged('float') as number;
  }

  readDouble(): number {
    return this.readTagged('double') as number;
  }
}
