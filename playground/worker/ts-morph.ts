// Takes the place of the package in the bundle, so that printers and the verifier share one copy.
import { host } from "./host.ts";

export const { Project, ts } = host.library("ts-morph");
