import { casSource } from '../../sources/cas/cas-source.ts';
import { sourceModule } from '../wiring.ts';
import { readCaFile, requireSettings } from './provider-settings.ts';

export const profile = sourceModule((deps) => {
  const settings = requireSettings('cas', deps.settings, 'casUrl');
  const logger = deps.logger;
  const options = {
    url: settings.casUrl,
    version: settings.casVersion,
    label: settings.casLabel,
    subjectAttribute: settings.casSubjectAttribute,
    nameAttributes: settings.casNameAttribute,
    emailAttributes: settings.casEmailAttribute,
    groupsAttributes: settings.casGroupsAttribute,
    allowedGroups: settings.casAllowedGroups,
    factorSign: settings.casSecondFactor,
    renewIntervalMs: settings.casRenewInterval,
    directoryUrl: settings.casDirectoryUrl,
    directoryToken: settings.casDirectoryToken,
    encoding: settings.casEncoding,
    proxy: settings.outboundProxy,
    timeoutMs: settings.casTimeout,
    ca: readCaFile(settings, 'casCaFile'),
  };
  return casSource(options, (err) => logger.warn({ err }, 'A call to the CAS server failed.'));
});
