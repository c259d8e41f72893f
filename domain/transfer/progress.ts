/** Told how far a long job has come, such as 2,000 of 5,000 users. */
export type Progress = (step: string, done: number, total?: number) => void;
