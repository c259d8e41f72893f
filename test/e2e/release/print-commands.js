// Loaded with --import before the `gatehouse` command, which then prints its commands as JSON and runs none.
import { createRequire } from 'node:module';

const { Command } = createRequire(process.argv[1])('commander');

const describeFlag = (option) => ({
  short: option.short ?? null,
  value: option.required ? 'required' : option.optional ? 'optional' : 'none',
  isMandatory: option.mandatory,
  default: option.defaultValue ?? null,
});

function describe(command, name) {
  const own = {
    arguments: command.registeredArguments.map(({ required }) => (required ? 'required' : 'optional')),
    flags: Object.fromEntries(command.options.map((option) => [option.long, describeFlag(option)])),
  };
  const below = command.commands.flatMap((child) =>
    [child.name(), ...child.aliases()].map((word) => describe(child, `${name} ${word}`)),
  );
  return Object.assign({ [name]: own }, ...below);
}

Command.prototype.parseAsync = async function print() {
  console.log(JSON.stringify(describe(this, this.name())));
};
