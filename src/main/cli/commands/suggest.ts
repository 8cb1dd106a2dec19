import { Option, type Command } from 'commander'
import { CONTROLLER_FORMS, type ControllerForm } from '../../../shared/control/controller-form'
import { parseDesign } from '../../../shared/design/design'
import { MAX_DESIGN_FILE_BYTES, writeDesignFile } from '../../../shared/design/design-file'
import type { Offer } from '../../../shared/design/offer'
import { reachIssues } from '../../../shared/design/reach'
import { tunableDesign } from '../../../shared/design/tunable'
import { InputError, isRecord } from '../../../shared/input-error'
import { readJsonFile } from '../../../shared/text-file'
import { readUserFile } from '../../user-files'
import { reportError } from '../exit'
import { printable, printResult, wantsJson } from '../output'

type FormOption = ControllerForm | 'auto'

export function addSuggestCommand(program: Command): void {
  program
    .command('suggest')
    .description('print the design with the form, ranges, objective and limits that the app would offer')
    .argument('<file>', 'a design file; its plant is enough')
    .addOption(new Option('--form <form>', 'the parts that the controller gets').choices(['auto', ...CONTROLLER_FORMS]))
    .action(async (file: string, { form }: { form?: FormOption }, command: Command) => {
      const offer = await offerForFile(file, form).catch((error: unknown) => reportError(error, file))
      if (!offer) return
      const { design, reason, options } = offer
      printResult(command, design, () => writeDesignFile(design).trimEnd())
      // Standard output stays a design file.
      if (wantsJson(command)) return
      console.error(printable(reason))
      if (options.length > 0) console.error(printable(`Set in the target, and needed by the gains: ${options.join(', ')}.`))
    })
}

async function offerForFile(file: string, form?: FormOption): Promise<Offer> {
  const input = readJsonFile(await readUserFile(file, MAX_DESIGN_FILE_BYTES))
  const design = parseDesign(input)
  const statesStep = isRecord(input) && input.stepSize !== undefined
  const issues = statesStep ? reachIssues(design) : []
  if (issues.length > 0) throw new InputError(issues)
  // With ranges, the form is part of an earlier set-up, such as the offer for another target; alone, it is a choice.
  const chosen = form ?? (design.ranges ? 'auto' : design.form)
  const { offerFor } = await import('../../../shared/design/offer')
  const offer = offerFor(design, chosen === 'auto' ? undefined : chosen, statesStep)
  // What `tune` would refuse, such as a heater's firmware for a cooler, is named here.
  tunableDesign(offer.design)
  parseDesign(offer.design)
  return offer
}
