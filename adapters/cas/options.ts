export interface CasOptions {
  readonly url: URL;
  readonly version: '2' | '3';
  readonly label: string;
  readonly subjectAttribute: string | undefined;
  readonly nameAttribute: string;
  readonly emailAttribute: string;
  readonly groupsAttribute: string;
  readonly allowedGroups: readonly string[];
  readonly renewIntervalMs: number;
  readonly directoryUrl: URL | undefined;
  readonly directoryToken: string | undefined;
  readonly timeoutMs: number;
  readonly ca: string | undefined;
}

export const CAS = 'cas';
