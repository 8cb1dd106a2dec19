import { Button } from '@mantine/core'
import { Component, type ReactNode } from 'react'
import { messageOf } from '../../shared/input-error'
import { Callout } from '../controls/Callout'

/** A fault in one view must not blank the window, and take the results in the others with it. */
export class ViewBoundary extends Component<{ children: ReactNode }, { fault?: string }> {
  override state: { fault?: string } = {}

  static getDerivedStateFromError(error: unknown): { fault: string } {
    return { fault: messageOf(error) }
  }

  override render(): ReactNode {
    if (this.state.fault === undefined) return this.props.children
    return (
      <div role="alert" style={{ padding: 12 }}>
        <Callout tone="fail">
          <span style={{ flex: 1 }}>This view could not be shown: {this.state.fault}</span>
          <Button size="compact-xs" onClick={() => this.setState({ fault: undefined })}>
            Try again
          </Button>
        </Callout>
      </div>
    )
  }
}
