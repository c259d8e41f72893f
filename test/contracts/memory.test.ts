import { openMemoryStore } from '../../adapters/stores/memory/memory-store.ts';
import { describeEveryPort } from './every-port.ts';

describeEveryPort(openMemoryStore);
