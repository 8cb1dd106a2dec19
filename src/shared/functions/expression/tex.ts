import type { Expression } from './syntax'

const bracketed = (tex: string): string => String.raw`\left(${tex}\right)`
const bare = (node: Expression): string => expressionTex(node.kind === 'group' ? node.operand : node)

/** Typesets the tree rather than the text, so that the user sees how it was read. */
export function expressionTex(node: Expression): string {
  switch (node.kind) {
    case 'number': {
      const [digits, exponent] = String(node.value).split('e')
      return exponent ? bracketed(String.raw`${digits}\cdot 10^{${Number(exponent)}}`) : digits
    }
    case 'constant':
      return node.name === 'pi' ? String.raw`{\pi}` : node.name
    case 'variable':
      return `x_{${node.index ?? 'i'}}`
    case 'group':
      return bracketed(expressionTex(node.operand))
    case 'negate':
      return `-${expressionTex(node.operand)}`
    case 'sum':
    case 'prod':
      return `\\${node.kind}_i${bracketed(bare(node.operand))}`
    case 'power': {
      const base = expressionTex(node.base)
      return `${node.base.kind === 'sum' || node.base.kind === 'prod' ? bracketed(base) : base}^{${bare(node.exponent)}}`
    }
    case 'chain':
      return node.rest.reduce(
        (tex, { operator, operand }) => `${tex}${operator === '*' ? String.raw`\cdot ` : operator}${expressionTex(operand)}`,
        expressionTex(node.first),
      )
    case 'call': {
      const operands = node.operands.map(bare).join(',')
      if (node.name === 'sqrt') return String.raw`\sqrt{${operands}}`
      return node.name === 'abs'
        ? String.raw`\left|${operands}\right|`
        : String.raw`\operatorname{${node.name}}${bracketed(operands)}`
    }
  }
}
