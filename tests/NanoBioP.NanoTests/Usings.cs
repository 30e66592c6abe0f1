// The only file that NanoBioP.Tests leaves out. It maps these names to xunit, so that every test here runs on both runtimes.
global using nanoFramework.TestFramework;
