// A particle's obstacle cuts, as a cycle freezes them. They lie in a pool at the end of `motions`:
// a head, and then three vectors for each cut.
//
//     head     the distance to unseen pieces, the number of cuts
//     plane    normal, distance, body
//     held     arm, the force on the body that is held through the cycle
//     wetted   the force and torque on the body for each unit of pressure, the face's length
//
// Whole numbers are kept as the values of floats. The length is negated for a slip cut.

// Where the contact of a slot that has one starts.
fn contact_of(slot: u32) -> u32 {
    return in_array(MOTION_ARRAYS, u32(motions[in_array(STEPS, slot)].w) * CONTACT_VECTORS);
}

fn cut_in(contact: u32, k: u32) -> u32 {
    return contact + 1u + 3u * k;
}
