import type { Runtime, Session } from 'node:inspector';
import { messageOf, XmlArchiveError } from '../errors/error.js';
import { type WarningOptions, Warnings } from '../errors/warnings.js';
import type { PrivateFieldsOf } from '../verify/members.js';

/** The inspector speaks of objects by ID. Values pass to and from it through this object, whose ID it knows. */
interface Mailbox {
  value?: unknown;
}

type PrivateProperty = { readonly name: string; readonly value?: Runtime.RemoteObject };

const MAILBOX = 'domarchive.mailbox';

/**
 * Runs `work` with a way to read `#private` fields. The inspector's session is within the process, and opens no port.
 * In a runtime that has no such inspector, `work` runs without one, and the user is warned.
 */
export function withInspector<T>(
  options: WarningOptions,
  work: (fieldsOf: PrivateFieldsOf | undefined) => T,
): T {
  let session: Session | undefined;
  let fieldsOf: PrivateFieldsOf | undefined;
  try {
    try {
      // Loaded here, since a Node that was built without the inspector throws on the import.
      session = new (process.getBuiltinModule('node:inspector').Session)();
      session.connect();
      fieldsOf = privateFieldsIn(session);
    } catch (cause) {
      new Warnings(options?.onWarning).emit(withInspector, 'missing', () => noInspector(cause));
    }
    return work(fieldsOf);
  } finally {
    session?.disconnect();
  }
}

function privateFieldsIn(session: Session): PrivateFieldsOf {
  const mailbox: Mailbox = {};
  const objectId = idOf(session, mailbox);
  const call = (functionDeclaration: string, values: Runtime.CallArgument[] = []): Runtime.RemoteObject =>
    post(session, 'Runtime.callFunctionOn', { objectId, functionDeclaration, arguments: values }).result;

  return (object) => {
    mailbox.value = object;
    const { privateProperties = [] } = post(session, 'Runtime.getProperties', {
      objectId: call('function () { return this.value; }').objectId,
      ownProperties: true,
      nonIndexedPropertiesOnly: true,
    });
    // Private accessors have no value, and a subclass may reuse the name of a field of its base.
    const properties = privateProperties.filter(({ value }) => value);
    const fields = new Map<string, unknown>();
    if (properties.length === 0) return fields;
    call('function (...values) { this.value = values; }', properties.map(argumentFor));
    for (const [index, { name }] of properties.entries()) {
      fields.set(fields.has(name) ? `${name} (${index})` : name, (mailbox.value as unknown[])[index]);
    }
    return fields;
  };
}

function argumentFor({ value }: PrivateProperty): Runtime.CallArgument {
  const { objectId, unserializableValue, value: primitive } = value as Runtime.RemoteObject;
  return { objectId, unserializableValue, value: primitive };
}

/** The inspector can only find an object by an expression, so the object is a global for a moment. */
function idOf(session: Session, mailbox: Mailbox): string | undefined {
  // Under Jest, this module's `globalThis` is not the one that the inspector evaluates in.
  const global = process.getBuiltinModule('node:vm').runInThisContext('globalThis');
  global[Symbol.for(MAILBOX)] = mailbox;
  try {
    return post(session, 'Runtime.evaluate', { expression: `globalThis[Symbol.for('${MAILBOX}')]` }).result
      .objectId;
  } finally {
    delete global[Symbol.for(MAILBOX)];
  }
}

/** A session within the process answers before `post` returns. */
function post(session: Session, method: string, parameters: object) {
  let answer: { result: Runtime.RemoteObject; privateProperties?: PrivateProperty[] } | undefined;
  let failure: unknown;
  session.post(method, parameters, (error, result) => {
    [failure, answer] = [error, result as typeof answer];
  });
  if (!answer) throw failure ?? new Error(`${method} gave no answer`);
  return answer;
}

function noInspector(cause: unknown): XmlArchiveError {
  return new XmlArchiveError(
    'STATE_LOSS',
    `#private fields are not compared, for want of an inspector: ${messageOf(cause)}`,
    {
      remedy: 'Run it in Node, or use the `verify` of `domarchive`, which compares what getters give.',
      cause,
    },
  );
}
