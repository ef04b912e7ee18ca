import { expect, it } from "vitest";
import { stopsMidway } from "./stops-midway.ts";

it.each([
  ["<html><body><p>The ferry lea", true],
  ["<html><body><p>The ferry leaves.</p></bo", true],
  ["<HTML><BODY><DIV><P>The ferry leaves.</P>", true],
  ["<html><body><div><p>The ferry leaves.</body></html>", false],
  [`<html><body><div>Ferry</body></html><!-- ${"cached ".repeat(99)} -->`, false],
  ["<!doctype html><html lang=en><title>Ferry</title><main><p>It leaves.</main>\n", false],
  ["<h1>Ferry</h1>It leaves", false],
])("%j looks cut off: %s", (html, expected) => expect(stopsMidway(html)).toBe(expected));
