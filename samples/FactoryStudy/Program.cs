// Reruns the simulation study of Arfè, Peluso and Muliere, "The semi-Markov beta-Stacy process", Section 7.
using FactoryStudy;

string folder = args.Length > 0 ? args[0] : Path.Combine("artifacts", "factory-study");
Study.Run(folder, new StudySize());
Console.Write(File.ReadAllText(Path.Combine(folder, "distances.csv")));
Console.WriteLine($"The figures and their numbers are in {folder}.");
