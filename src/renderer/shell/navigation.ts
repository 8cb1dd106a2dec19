import { create } from 'zustand'

export type ViewName = 'design' | 'sessions' | 'explorer'

export const useNavigation = create<{ view: ViewName }>(() => ({ view: 'design' }))

export function showView(view: ViewName): void {
  useNavigation.setState({ view })
}
