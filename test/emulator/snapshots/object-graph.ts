/** Records all that can be reached from an object, the variables that closures have captured included. */
import { Session } from 'node:inspector';
import EXEMPT from './exempt.json';

const IGNORED = new Set(Object.keys(EXEMPT.ignored));

const inspector = new Session();
inspector.connect();

/** An inspector in the same thread answers at once. */
function ask(method, parameters) {
  let answer;
  inspector.post(method, parameters, (error, result) => {
    if (error) throw error;
    answer = result;
  });
  return answer;
}

/** The inspector and this module pass objects to each other through it. */
const hatch = (globalThis[Symbol.for('object graph')] = { asked: [], scopes: [] });
const HATCH = "globalThis[Symbol.for('object graph')]";
/** What the module loader puts beside a module's own variables. */
const LOADER_VARIABLE = /^(import_|__|exports$|module$|require$)|_exports$/;

/** By function, as `[scope.variable, value]`. It is asked once: `lint-rule.mjs` forbids parts to reassign them. */
const captured = new WeakMap();

function inspectClosures(functions) {
  const objectGroup = 'closures';
  Object.assign(hatch, { asked: functions, scopes: [] });
  const list = ask('Runtime.evaluate', { expression: `${HATCH}.asked`, objectGroup }).result;
  const { result } = ask('Runtime.getProperties', { objectId: list.objectId, ownProperties: true });
  const scopeLists = result.slice(0, functions.length).map(({ value: { objectId } }) => {
    const { internalProperties = [] } = ask('Runtime.getProperties', { objectId, ownProperties: true });
    const found = internalProperties.find(({ name }) => name === '[[Scopes]]');
    return found ? { objectId: found.value.objectId } : { value: [] };
  });
  const functionDeclaration = `function (...scopes) { ${HATCH}.scopes = scopes; }`;
  ask('Runtime.callFunctionOn', { objectId: list.objectId, functionDeclaration, arguments: scopeLists });
  ask('Runtime.releaseObjectGroup', { objectGroup });
  functions.forEach((closure, index) => {
    const scopes = Array.from(hatch.scopes[index]).filter(({ description }) => !/^(Global|Script)/.test(description));
    const variables = scopes.flatMap(({ description, object }) =>
      Object.entries(object)
        .filter(([name]) => !LOADER_VARIABLE.test(name))
        .map(([name, value]) => [`${/\((.*)\)/.exec(description)?.[1] ?? 'closure'}.${name}`, value]),
    );
    captured.set(closure, variables);
  });
}

const isObject = (value) => (typeof value === 'object' && value !== null) || typeof value === 'function';

/** What an object holds, as `[name, value]`. No getter is called. */
function contentsOf(object, machine) {
  if (typeof object === 'function') return captured.get(object);
  if (Array.isArray(object)) return object.map((item, index) => [index, item]).filter(Boolean);
  if (object instanceof Map || object instanceof Set) return [...object].map((entry, index) => [index, entry]);
  if (object instanceof WeakMap) return [['of the machine', object.get(machine)]];
  const type = Object.getPrototypeOf(object)?.constructor;
  const owner = type && type !== Object ? `${type.name}.` : '';
  const fields = Object.keys(object).map((key) => [owner + key, Object.getOwnPropertyDescriptor(object, key).value]);
  // A class leads to the variables of its module.
  return owner ? [...fields, ['class', type]] : fields;
}

/** Maps each object to its contents, or to a copy of its bytes. `opaque` are objects not to look into. */
export function recordGraph(root, machine, opaque) {
  const records = new Map(opaque.map((object) => [object, new Map()]));
  /** By object: the field or variable under which it was first met. It tells the keys of plain objects apart. */
  const holders = new Map();
  for (let level = [root]; level.length > 0;) {
    const fresh = level.filter((object) => !records.has(object));
    const unknown = fresh.filter((object) => typeof object === 'function' && !captured.has(object));
    if (unknown.length > 0) inspectClosures(unknown);
    level = [];
    for (const object of fresh) {
      if (ArrayBuffer.isView(object)) {
        records.set(object, Buffer.from(new Uint8Array(object.buffer, object.byteOffset, object.byteLength)));
        continue;
      }
      const contents = new Map();
      for (const [name, value] of contentsOf(object, machine)) {
        const holder = holders.get(object);
        const isQualified = typeof name === 'string' && name.includes('.');
        if (typeof name === 'string' && IGNORED.has(isQualified ? name : `${holder} > ${name}`)) continue;
        // An inner scope may have a variable of the same name as an outer one.
        contents.set(contents.has(name) ? `${name} ${contents.size}` : name, value);
        if (!isObject(value) || holders.has(value)) continue;
        holders.set(value, isQualified ? name : holder);
        level.push(value);
      }
      records.set(object, contents);
    }
  }
  return { root, records };
}

/** Where two records differ, as paths. An object may have been replaced by an equal one. */
export function differencesBetween(before, after) {
  const differences = [];
  const compared = new Map();
  const queue = [{ was: before.root, is: after.root }];
  const pathOf = ({ name, parent }) => (parent ? [...pathOf(parent), name] : []);
  const differs = (place, how) => differences.push(`${pathOf(place).slice(-5).join(' > ')}: ${how}`);
  for (const place of queue) {
    const [was, is] = [before.records.get(place.was), after.records.get(place.is)];
    if (Buffer.isBuffer(was) || Buffer.isBuffer(is)) {
      if (!Buffer.isBuffer(was) || !Buffer.isBuffer(is) || !was.equals(is)) differs(place, 'other bytes');
      continue;
    }
    const compare = (name) => {
      const inner = { was: was.get(name), is: is.get(name), name, parent: place };
      if (!isObject(inner.was) || !isObject(inner.is)) {
        const show = (value) => (isObject(value) ? 'an object' : String(value));
        if (!Object.is(inner.was, inner.is)) differs(inner, `was ${show(inner.was)}, is ${show(inner.is)}`);
      } else if (typeof inner.was === 'function' && inner.was !== inner.is && `${inner.was}` !== `${inner.is}`) {
        differs(inner, 'another function');
      } else if (!compared.get(inner.was)?.includes(inner.is)) {
        compared.set(inner.was, [...(compared.get(inner.was) ?? []), inner.is]);
        queue.push(inner);
      }
    };
    for (const name of was.keys()) compare(name);
    for (const name of is.keys()) if (!was.has(name)) compare(name);
  }
  return differences;
}
