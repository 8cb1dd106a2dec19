import { Anchor, Button } from '@mantine/core'
import { Copy } from 'lucide-react'
import { memo, useMemo, useState, type ReactElement } from 'react'
import { PARAMETER_KEYS, PARAMETERS, type Controller } from '../../../shared/control/pid'
import { baselineOf, deploymentOf, type Design } from '../../../shared/design/design'
import { verdictOf } from '../../../shared/design/verdict'
import { unitOfSetting } from '../../../shared/export/typed-settings'
import { formatSeconds, formatShort } from '../../../shared/format'
import type { Deployment } from '../../../shared/targets/deployment'
import { isIdle, pasteLines } from '../../../shared/targets/describe'
import { isGainSetting } from '../../../shared/targets/target'
import { MoreButton } from '../../controls/MoreButton'
import { copyText } from '../../export/deliver'
import { useAnalysis } from '../analysis-store'
import { useDesign } from '../design-store'
import { useBaselineName } from '../plots/traces'
import { backToTuned } from '../trade-off/sweep-store'
import { SettingRow } from './SettingRow'
import { shownText, StandardRow, USUAL_KEYS } from './StandardRow'

function textToPaste(deployment: Deployment | undefined, controller: Controller): string {
  const lines = deployment
    ? pasteLines(deployment, deployment.settingsOf(controller))
    : PARAMETER_KEYS.flatMap((key) =>
        controller[key] === undefined ? [] : `${key} = ${controller[key]} ${PARAMETERS[key].unit}`.trim(),
      )
  return `${lines.join('\n')}\n`
}

function samplingOf({ target, wiring }: Deployment): string {
  return `every ${formatSeconds(wiring.sampleTime, formatShort)}${target.verified ? '' : '; modelled from documents'}`
}

/** While the form is invalid, the last valid design keeps the rows in place. */
function useLastDesign(): Design | undefined {
  const design = useDesign((state) => state.design)
  const [last, setLast] = useState(design)
  if (design && design !== last) setLast(design)
  return design ?? last
}

/** The keys that are in use or have been, since clearing a field must not take it away from under the cursor. */
function useKeptKeys(used: string): string[] {
  const [kept, setKept] = useState<string[]>([])
  const editing = document.activeElement?.closest('.parameter-rows')
  const keys = [...new Set([...(editing ? kept : []), ...used.split(' ')])].toSorted()
  if (keys.join() !== kept.join()) setKept(keys)
  return keys
}

function StandardRows({ all }: { all: boolean }): ReactElement[] {
  const kept = useKeptKeys(useDesign((state) => PARAMETER_KEYS.filter((key) => shownText(state, key) !== '').join(' ')))
  return PARAMETER_KEYS.filter((key) => all || USUAL_KEYS.includes(key) || kept.includes(key)).map((key) => (
    <StandardRow key={key} name={key} />
  ))
}

function SettingRows({ design, deployment, all }: { design: Design; deployment: Deployment; all: boolean }): ReactElement[] {
  const controller = useDesign((state) => state.controller)
  const settings = useMemo(() => controller && deployment.settingsOf(controller), [deployment, controller])
  const rule = useDesign((state) => state.rule)
  const before = useMemo(() => {
    const baseline = rule ?? baselineOf(design)
    return baseline && deployment.settingsOf(baseline)
  }, [design, rule, deployment])
  const { target } = deployment
  const rows = Object.entries(target.settings).filter(([, spec]) => isGainSetting(spec))
  const used = rows.filter(
    ([key, spec]) =>
      !(settings && isIdle(deployment, settings, spec)) &&
      (!spec.nullable || (settings?.[key] ?? null) !== null || USUAL_KEYS.some((usual) => usual === spec.parameter)),
  )
  const kept = useKeptKeys(used.map(([key]) => key).join(' '))

  return rows
    .filter(([key]) => all || kept.includes(key))
    .map(([key]) => (
      <SettingRow
        key={key}
        deployment={deployment}
        name={key}
        unit={unitOfSetting(design, deployment, key)}
        value={settings?.[key]}
        before={before?.[key]}
      />
    ))
}

function PasteText({ deployment }: { deployment: Deployment }): ReactElement {
  const text = useDesign(({ controller }) => controller && textToPaste(deployment, controller))
  return (
    <div className="paste-text">
      <pre tabIndex={0} aria-label="Text to paste">
        {text ?? 'There are no gains yet.'}
      </pre>
      <p className="hint">It goes into {deployment.target.paste.place}.</p>
    </div>
  )
}

const CopyButton = memo(function CopyButton({ deployment }: { deployment: Deployment | undefined }): ReactElement {
  const ready = useDesign(({ design, controller }) => design !== undefined && controller !== undefined)
  const copy = (): void => {
    const { controller } = useDesign.getState()
    if (!controller) return
    const text = textToPaste(deployment, controller)
    const assessment = useAnalysis.getState().analysis?.shown.assessment
    if (assessment && !assessment.feasible) copyText(`gains that fail. ${verdictOf(assessment)}.`, text, 'warn')
    else copyText(deployment ? `the gains. They go into ${deployment.target.paste.place}.` : 'the gains.', text)
  }
  return (
    <Button
      size="compact-xs"
      h={24}
      px={9}
      leftSection={<Copy size={12} aria-hidden />}
      aria-label="Copy the gains"
      disabled={!ready}
      onClick={copy}
    >
      Copy
    </Button>
  )
})

/** The numbers to type, under the names and in the units of the controller that will run. */
export function ParameterSection(): ReactElement {
  const [all, setAll] = useState(false)
  const design = useLastDesign()
  const deployment = design && deploymentOf(design)
  const baselineName = useBaselineName()
  const tuned = useDesign(({ session }) => session?.result?.controller)
  const differs = useDesign(({ controller }) => PARAMETER_KEYS.some((key) => controller?.[key] !== tuned?.[key]))
  return (
    <section className="section parameters" aria-label="Parameters">
      <header>
        <div>
          <h2 className="heading">{deployment?.target.title ?? 'Continuous controller'}</h2>
          <p className="hint">{deployment ? samplingOf(deployment) : 'standard form'}</p>
        </div>
        <CopyButton deployment={deployment} />
      </header>
      <div className="parameter-rows">
        {design && (baselineName === 'Rule' || baselineOf(design)) && <span className="hint column-title">{baselineName}</span>}
        {design && deployment ? (
          <SettingRows key={deployment.target.name} design={design} deployment={deployment} all={all} />
        ) : (
          <StandardRows all={all} />
        )}
      </div>
      {all && deployment && <PasteText deployment={deployment} />}
      <footer>
        <MoreButton open={all} onChange={setAll} subject={deployment ? 'the text to paste' : 'every parameter'} />
        {tuned && differs && (
          <Anchor component="button" fz={11} onClick={backToTuned}>
            Back to the tuned values
          </Anchor>
        )}
      </footer>
    </section>
  )
}
