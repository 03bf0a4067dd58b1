//! Measures groupsift beside its peers.

mod products;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("| field | dimension | peer | peer ns | groupsift ns | ratio | target |");
    println!("|---|---|---|---|---|---|---|");
    for row in products::measure()? {
        let ratio = row.peer_ns / row.ours_ns;
        println!(
            "| {} | {} | {} | {:.0} | {:.1} | {ratio:.1} | {} |",
            row.field, row.dimension, row.peer, row.peer_ns, row.ours_ns, row.target_ratio
        );
    }
    Ok(())
}
