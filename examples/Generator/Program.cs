// Writes the invented data in examples/. Run from the repository's root: dotnet run --project examples/Generator
using Generator;

string folder = args.Length > 0 ? args[0] : "examples";
File.WriteAllLines(Path.Combine(folder, "pumps.csv"), Pumps.Log(new Random(1)));
File.WriteAllLines(Path.Combine(folder, "fleet.csv"), Fleet.Log(new Random(2)));
File.WriteAllLines(Path.Combine(folder, "patients.csv"), Patients.Log(new Random(3)));
File.WriteAllLines(Path.Combine(folder, "sensor.csv"), Sensor.Log(new Random(4)));
File.WriteAllLines(Path.Combine(folder, "inspections.csv"), Inspections.Log(new Random(5)));
File.WriteAllLines(Path.Combine(folder, "tickets.csv"), Tickets.Log(new Random(6)));
File.WriteAllLines(Path.Combine(folder, "admissions.csv"), Admissions.Log(new Random(7)));
File.WriteAllLines(Path.Combine(folder, "loans.csv"), Loans.Log(new Random(8)));
File.WriteAllLines(Path.Combine(folder, "unemployment.csv"), Loans.Economy());
File.WriteAllLines(Path.Combine(folder, "recession.csv"), Loans.Recession());
File.WriteAllLines(Path.Combine(folder, "backlog.csv"), Backlog.Log(new Random(9)));
File.WriteAllLines(Path.Combine(folder, "compressors.csv"), Compressors.Log(new Random(10)));
