// Each function lists the ways in which today's surface would break a user of the released one. Additions are none.
import { isDeepStrictEqual } from 'node:util';
import {
  astFromValue,
  DangerousChangeType,
  findBreakingChanges,
  findDangerousChanges,
  isInputObjectType,
  print,
} from 'graphql';

const defaultOf = ({ defaultValue, type }) =>
  defaultValue === undefined ? 'none' : print(astFromValue(defaultValue, type));

/** The defaults of input fields and `@oneOf`, which the comparison in graphql leaves out. */
function inputChanges(released, today) {
  return Object.values<any>(released.getTypeMap())
    .filter((type) => isInputObjectType(type) && isInputObjectType(today.getType(type.name)))
    .flatMap((type) => {
      const now = today.getType(type.name);
      const changedDefaults = Object.values<any>(type.getFields())
        .filter((field) => field.name in now.getFields() && defaultOf(field) !== defaultOf(now.getFields()[field.name]))
        .map((field) => `${type.name}.${field.name} has another default.`);
      return [...changedDefaults, ...(now.isOneOf && !type.isOneOf ? [`${type.name} takes only one field.`] : [])];
    });
}

export function schemaBreaks(released, today) {
  const changedDefaults = findDangerousChanges(released, today).filter(
    ({ type }) => type === DangerousChangeType.ARG_DEFAULT_VALUE_CHANGE,
  );
  const changes = [...findBreakingChanges(released, today), ...changedDefaults];
  return [...changes.map(({ description }) => description), ...inputChanges(released, today)];
}

function flagBreaks(released, today) {
  const changed = Object.entries<any>(released).flatMap(([name, flag]) => {
    if (!today[name]) return [`${name} is gone`];
    // A flag may gain a short form, and may stop being mandatory.
    const kept = { ...today[name], short: flag.short && today[name].short, isMandatory: flag.isMandatory };
    return isDeepStrictEqual({ ...flag }, kept) ? [] : [`${name} has changed`];
  });
  const demanded = Object.keys(today).filter((name) => today[name].isMandatory && !released[name]?.isMandatory);
  return [...changed, ...demanded.map((name) => `${name} is now mandatory`)];
}

function argumentBreaks(released, today) {
  const required = (list) => list.filter((kind) => kind === 'required').length;
  return today.length < released.length || required(today) > required(released) ? ['takes other arguments'] : [];
}

export function commandBreaks(released, today) {
  return Object.entries<any>(released).flatMap(([name, command]) => {
    if (!today[name]) return [`${name} is gone`];
    const breaks = [
      ...argumentBreaks(command.arguments, today[name].arguments),
      ...flagBreaks(command.flags, today[name].flags),
    ];
    return breaks.map((text) => `${name} ${text}`);
  });
}
