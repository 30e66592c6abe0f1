using System.Reflection;

[assembly: AssemblyTitle("nanoBioP")]
[assembly: AssemblyVersion("0.1.0.0")]
