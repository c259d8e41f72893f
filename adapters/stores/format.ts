import { type GatehouseError, unsupported } from '../../domain/errors.ts';

export function newerFormat(store: string, found: number, known: number): GatehouseError {
  return unsupported(
    `${store} has format version ${found}, and this Gatehouse reads up to version ${known}. Upgrade Gatehouse.`,
  );
}
