import { isClient } from '../../../domain/portals/client.ts';
import type { Area } from '../../../domain/portals/portal.ts';
import type { Finding } from '../../../domain/sources/identity-source.ts';
import { quote } from '../../../domain/text.ts';
import { type Fault, faultInArea, faultInHandOver, faultInSecondPath, type Scene } from './faults.ts';
import type { Survey } from './survey.ts';

const MAX_NAMED = 3;

function findingsOf(subject: string, faults: readonly (Fault | null)[]): Finding[] {
  const byAdvice = new Map<string, [Fault, ...Fault[]]>();
  for (const fault of faults.filter((it) => it !== null)) {
    if (!byAdvice.get(fault.advice)?.push(fault)) byAdvice.set(fault.advice, [fault]);
  }
  return [...byAdvice.values()].map(([{ seen, advice, isWarning = false }, ...others]) => {
    const named = others.slice(0, MAX_NAMED).map(({ url }) => url.pathname);
    const rest = others.length > MAX_NAMED ? ` and ${others.length - MAX_NAMED} more` : '';
    const also = others.length > 0 ? ` The same goes for ${named.join(', ')}${rest}.` : '';
    return { ok: isWarning, isWarning, message: `${subject}: ${seen} ${advice}${also}` };
  });
}

async function aboutArea(area: Area, survey: Survey, scene: Scene): Promise<Finding[]> {
  const inArea = (it: { area: Area }): boolean => it.area.name === area.name;
  const [subject, visits] = [`area ${quote(area.name)}`, survey.visits.filter(inArea)];
  const findings = findingsOf(subject, [
    ...(await Promise.all(visits.map((visit) => faultInArea(area, visit, scene)))),
    ...survey.secondPaths.filter(inArea).map((path) => faultInSecondPath(path, survey.missingPage)),
    ...survey.shadowed.filter(inArea).map(({ url, by }) => ({
      url,
      seen: `${url} belongs to the portal ${quote(by.name)}, so this area has no say there.`,
      advice: `Move the path to an area of ${quote(by.name)}.`,
      isWarning: true,
    })),
  ]);
  if (findings.length > 0) return findings;
  const message =
    visits.length === 0
      ? 'Other areas have all of its paths.'
      : area.isPublic
        ? `It is public, and Gatehouse stops no stranger at the ${visits.length} addresses that were opened.`
        : `It is guarded, and Gatehouse was asked about the right path, at the ${visits.length} addresses that were opened.`;
  return [{ ok: true, message: `${subject}: ${message}` }];
}

/** One example, since most portals have no front controller. */
function aboutHiddenSecondPaths({ secondPaths }: Survey): Finding[] {
  const hidden = secondPaths.find(({ outcome }) => !outcome);
  if (!hidden) return [];
  const { path, area, fallsIn } = hidden;
  const message = `second paths: A stranger can not see whether the portal also serves an area's pages at a path such as ${path}, which takes entry to ${quote(fallsIn.name)} only. If it does, add that path to ${quote(area.name)}.`;
  return [{ ok: true, message }];
}

export async function findingsIn(survey: Survey, scene: Scene): Promise<Finding[]> {
  const { portal } = scene;
  const { handOver, visits } = survey;
  if (isClient(portal.client) && [handOver, ...visits].every(({ outcome }) => outcome.kind === 'answered')) {
    const message = `proxy: Nothing at ${portal.url} sends a stranger to the sign-in page at ${scene.home}, so the paths of its areas are not guarded. That is right if the portal signs people in by OpenID Connect alone. If not, put a proxy in front, with the lines on its page in docs/integrations.`;
    return [{ ok: true, isWarning: true, message }];
  }
  const findings: Finding[] = [];
  for (const area of portal.areas) findings.push(...(await aboutArea(area, survey, scene)));
  const fault = await faultInHandOver(handOver, scene);
  const working =
    handOver.outcome.kind === 'handOver'
      ? `${handOver.url} reaches Gatehouse.`
      : "The portal needs none, since the session's cookie reaches its host.";
  findings.push(...(fault ? findingsOf('hand-over', [fault]) : [{ ok: true, message: `hand-over: ${working}` }]));
  return [...findings, ...aboutHiddenSecondPaths(survey)];
}
