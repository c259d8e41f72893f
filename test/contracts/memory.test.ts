import { memoryTable } from '../../adapters/stores/memory/declared.ts';
import { openMemoryStore } from '../../adapters/stores/memory/memory-store.ts';
import { describeEveryKind } from './declared.contract.ts';
import { describeEveryPort } from './every-port.ts';

describeEveryPort(openMemoryStore);
describeEveryKind(async (kind) => memoryTable(kind));
