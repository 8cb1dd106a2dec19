export interface ExplorerRequests {}

export interface ExplorerEvents {}
