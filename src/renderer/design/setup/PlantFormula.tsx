import type { ReactElement } from 'react'
import type { PlantSpec } from '../../../shared/plants/plant-spec'
import { plantTex } from '../../../shared/plants/typeset'
import { Tex } from '../../controls/Tex'

/** It takes the focus, so that a long formula can be scrolled by keyboard. */
export function PlantFormula({ plant }: { plant: PlantSpec }): ReactElement {
  return (
    <div className="plant-formula" role="group" aria-label="The plant as it was read" tabIndex={0}>
      <Tex>{`P(s)=${plantTex(plant)}`}</Tex>
    </div>
  )
}
