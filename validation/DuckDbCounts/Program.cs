// Runs the SQL on standard input in an in-memory DuckDB.
using DuckDB.NET.Data;

using var connection = new DuckDBConnection("Data Source=:memory:");
connection.Open();
using DuckDBCommand command = connection.CreateCommand();
command.CommandText = Console.In.ReadToEnd();
command.ExecuteNonQuery();
Console.WriteLine($"DuckDB {connection.ServerVersion}");
