export const CONTROLLER_FORMS = ['P', 'PI', 'PD', 'PID'] as const
export type ControllerForm = (typeof CONTROLLER_FORMS)[number]

export function formWith(integral: boolean, derivative: boolean): ControllerForm {
  return `P${integral ? 'I' : ''}${derivative ? 'D' : ''}`
}

export function hasIntegral(form: ControllerForm): boolean {
  return form.includes('I')
}

export function hasDerivative(form: ControllerForm): boolean {
  return form.includes('D')
}
