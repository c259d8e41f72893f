import { openMemoryStore } from '../../adapters/memory/memory-store.ts';
import { describeEveryPort } from './every-port.ts';

describeEveryPort(openMemoryStore);
