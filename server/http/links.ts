/** Where a server can be reached, and the key that lets a client act as its host. */
export interface Links {
  joinUrl: string;
  dashboardUrl: string;
  apiUrl: string;
  hostKey: string;
}
