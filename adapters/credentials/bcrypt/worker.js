// JavaScript, because a worker thread loads this file as it is, from the sources as well as from the build.
import { compareSync, hashSync } from 'bcryptjs';

/** @param {{ password: string, cost: number }} task @returns {string} */
export const hash = ({ password, cost }) => hashSync(password, cost);

/** @param {{ password: string, hash: string }} task @returns {boolean} */
export const compare = ({ password, hash }) => compareSync(password, hash);
