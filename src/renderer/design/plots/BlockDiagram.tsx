import { Fragment, type ReactElement } from 'react'
import type { ParameterKey } from '../../../shared/control/pid'
import { deploymentOf } from '../../../shared/design/design'
import { formatSeconds, formatShort } from '../../../shared/format'
import type { PlantSpec } from '../../../shared/plants/plant-spec'
import { PLANT_PRESETS } from '../../../shared/plants/presets'
import { plantTex } from '../../../shared/plants/typeset'
import { ON } from '../../controls/form-values'
import { Tex } from '../../controls/Tex'
import { useDesign } from '../design-store'

/** A plant with more TeX than this would push the diagram out of its card. */
const MAX_PLANT_TEX = 70

function plantBlock(plant: PlantSpec | undefined): { label: string; tex: string } {
  const tex = plant === undefined ? '' : plantTex(plant)
  return { label: 'Plant', tex: tex !== '' && tex.length <= MAX_PLANT_TEX ? tex : 'P(s)' }
}

function controllerTex(has: (key: ParameterKey) => boolean): string {
  const terms = ['1', has('Ti') && '\\dfrac{1}{T_i s}', has('Td') && '\\dfrac{T_d s}{1+T_d s/N}'].filter(Boolean)
  return `K${terms.length > 1 ? `\\!\\left(${terms.join('+')}\\right)` : ''}${has('Tf') ? '\\dfrac{1}{1+T_f s}' : ''}${has('notchFrequency') ? '\\cdot\\text{notch}' : ''}`
}

export function BlockDiagram(): ReactElement {
  const plant = useDesign((state) => state.plant)
  const blocks = useDesign(({ form }) => PLANT_PRESETS[form['plant.kind'] ?? '']?.blocks) ?? [plantBlock(plant)]
  const tex = useDesign(({ form, controller }) =>
    controllerTex((key) => (controller ? Boolean(controller[key]) : form[`tuned.${key}`] === ON)),
  )
  const weighted = useDesign(({ controller }) => (controller?.b ?? 1) !== 1 || (controller?.c ?? 1) !== 1)
  const target = useDesign(({ design }) => design && deploymentOf(design))
  const law = { label: weighted ? 'Controller, with the setpoint weighted by b and c' : 'Controller', tex }
  return (
    <section className="card diagram" aria-label="Block diagram" tabIndex={0}>
      <div className="diagram-chain">
        <Wire signal="r" />
        <div className="diagram-loop">
          <span className="diagram-sum" />
          <Wire />
          <Block {...(target ? { label: target.target.title, tex: 'C(z)' } : law)} className="controller" />
          {target && (
            <>
              <Wire />
              <Block label={`Every ${formatSeconds(target.wiring.sampleTime, formatShort)}`} tex={'\\text{limit, hold}'} />
            </>
          )}
          {blocks.map((block, i) => (
            <Fragment key={block.label}>
              <Wire signal={i === 0 ? 'u' : undefined} />
              <Block {...block} />
            </Fragment>
          ))}
          <span className="diagram-wire plain" />
        </div>
        <Wire signal="y" />
      </div>
    </section>
  )
}

function Wire({ signal }: { signal?: string }): ReactElement {
  return <span className="diagram-wire">{signal && <Tex>{signal}</Tex>}</span>
}

function Block({ label, tex, className = '' }: { label: string; tex: string; className?: string }): ReactElement {
  return (
    <div className={`diagram-block ${className}`}>
      <span className="hint">{label}</span>
      <Tex>{tex}</Tex>
    </div>
  )
}
