import { OwnCertificates } from '../../server/http/network/certificate.ts';

/** That of the first name, at a start of a server on this folder. */
export async function ownCertificate(folder: string, names = ['127.0.0.1']) {
  const certificates = new OwnCertificates(folder);
  await certificates.cover(names);
  return certificates.at(names[0]);
}
