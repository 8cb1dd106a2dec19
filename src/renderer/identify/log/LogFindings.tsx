import { Button, Checkbox } from '@mantine/core'
import type { ReactElement } from 'react'
import type { Controller } from '../../../shared/control/pid'
import { formatNumber, formatSeconds, formatShort } from '../../../shared/format'
import { dynamicsText, gainText, MODEL_TITLES } from '../../../shared/identification/fitting/models'
import type { Identification, LocalModel } from '../../../shared/identification/result'
import { Callout } from '../../controls/Callout'
import { inDialogWords } from '../import-form'
import { chooseSecondLog, setSecondLog, useImport } from '../import-store'
import type { Extras } from './handover'

function gainsText({ K, Ti, Td }: Controller): string {
  const seconds = (value: number): string => formatSeconds(value, (size) => formatNumber(size, 3))
  return [`K ${formatNumber(K, 3)}`, Ti && `Ti ${seconds(Ti)}`, Td && `Td ${seconds(Td)}`].filter(Boolean).join(', ')
}

function localText({ operatingPoint, model }: LocalModel): string {
  return `near an output of ${formatShort(operatingPoint.output, 4)}, gain ${gainText(model)} and ${dynamicsText(model)}`
}

interface LogFindingsProps {
  result: Identification
  extras: Extras
  onChange: (extras: Extras) => void
}

/** What the log shows beyond its best model, each offered for **Use**. */
export function LogFindings({
  result: { models, operatingPoints, closedLoop },
  extras,
  onChange,
}: LogFindingsProps): ReactElement {
  const rivals = models.slice(1).filter(({ plausible }) => plausible)
  const offer = (key: keyof Extras, label: string, description: string): ReactElement => (
    <Checkbox
      size="xs"
      label={label}
      description={description}
      checked={extras[key]}
      onChange={({ currentTarget }) => onChange({ ...extras, [key]: currentTarget.checked })}
    />
  )
  return (
    <div className="import-findings">
      {rivals.length > 0 &&
        offer(
          'rivals',
          'Hold the limits for the models that fit as well',
          `The data cannot rule out: ${rivals.map(({ kind }) => MODEL_TITLES[kind].toLowerCase()).join(', ')}.`,
        )}
      {operatingPoints.length > 0 &&
        offer(
          'operatingPoints',
          'Hold the limits at each operating point',
          `The steps differ: ${operatingPoints.map(localText).join('; ')}.`,
        )}
      {closedLoop?.controller &&
        offer(
          'controller',
          'Take the controller that was running as the present gains',
          `The loop was in automatic, with about ${gainsText(closedLoop.controller)}, in the log's units.`,
        )}
      {closedLoop && !closedLoop.controller && (
        <p className="hint">The loop was in automatic. No PID law explains its input, so no present gains are offered.</p>
      )}
    </div>
  )
}

export function SecondLog({ check }: Pick<Identification, 'check'>): ReactElement {
  const name = useImport(({ secondName }) => secondName)
  return (
    <>
      {name && check && (
        <output>
          <Callout tone={check.agrees ? 'pass' : 'warn'}>{`${name}: ${inDialogWords(check.message)}`}</Callout>
        </output>
      )}
      <Button size="compact-xs" variant="default" onClick={() => void (name ? setSecondLog(undefined) : chooseSecondLog())}>
        {name ? 'Remove the second log' : 'Check against a second log…'}
      </Button>
    </>
  )
}
