import type { Remote } from 'comlink'
import { useEffect } from 'react'
import type { Offer } from '../../shared/design/offer'
import { notify } from '../shell/messages'
import { showForm, useDesign } from './design-store'
import { OFFER_DUE, withOffer, type OfferRequest } from './form/offers'
import type { PlantTasks } from './plant.worker'
import { usePlantTask } from './use-plant-task'

const computeOffer = (tasks: Remote<PlantTasks>, { situation, chosenForm, keepsStep }: OfferRequest): Promise<Offer> =>
  tasks.offerFor(situation, chosenForm, keepsStep)

/** Puts each offer that is due into the form, as part of the change that called for it. True while one is awaited. */
export function useOffers(): boolean {
  const request = useDesign(({ awaited }) => awaited)
  const result = usePlantTask(computeOffer, request)
  useEffect(() => {
    const { form, awaited } = useDesign.getState()
    if (!request || result?.input !== request || awaited !== request) return
    if (result.output) return showForm(withOffer(form, result.output))
    showForm({ ...form, [OFFER_DUE]: '' })
    notify('fail', `No goal could be offered for this loop, so check the ranges and the limits yourself: ${result.error}`)
  }, [request, result])
  return request !== undefined
}
